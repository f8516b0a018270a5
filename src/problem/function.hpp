// What a solver may know of the thing it works on.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/real.hpp"

namespace nadir {

template <std::size_t Rows>
class CloseEncloserOf;
using CloseEncloser = CloseEncloserOf<1>;
struct Enclosers;
struct Relation;

/// The variable that is alone on one side of an equation.
struct LoneVariable {
  std::size_t place;
  int sign;  ///< 1 if f is x - g, and -1 if it is g - x.
};

enum class Penalty { absolute, squared };

/// A real function of one or more variables. Only `value` is required: the rest is what a formula
/// can add. Nothing here is counted.
class Function {
 public:
  Function() = default;
  Function(const Function&) = delete;
  Function& operator=(const Function&) = delete;
  virtual ~Function() = default;

  /// NaN where the function is undefined.
  virtual double value(std::span<const double> x) = 0;
  /// The same in one variable, for a function that can do that faster.
  virtual double value_at(double x) { return value({&x, 1}); }
  /// True if `value(x)` would come from a cache, and so is no new evaluation.
  [[nodiscard]] virtual bool remembers(std::span<const double> /*x*/) const { return false; }
  /// The relative error of the values so far, from the digits they came with.
  [[nodiscard]] virtual double precision() const { return eps; }

  /// Told of points whose values will be asked for next, so that it may run them at once.
  virtual void prepare(std::span<const std::vector<double>> /*points*/) {}

  /// For a formula of a program's named outputs: that formula, as a function of all the variables
  /// and then all the outputs. Every formula of one problem has the same outputs.
  virtual Function* outer() { return nullptr; }
  /// Then the outputs at `x`, which are NaN if the run failed. A point is run only once.
  virtual std::vector<double> outputs(std::span<const double> /*x*/) { return {}; }

  /// Null for a black box, and for a formula with a function that intervals cannot enclose.
  virtual Enclosers* enclosers() { return nullptr; }
  /// With the present parameters. Null unless the formula suits one.
  virtual CloseEncloser* close_encloser() { return nullptr; }
  /// A formula has them even where it cannot be enclosed.
  virtual bool has_exact_derivatives() { return enclosers() != nullptr; }
  virtual Jet jet(double /*x*/) { return {not_a_number, not_a_number, not_a_number}; }
  virtual double gradient(std::span<const double> /*x*/, std::span<double> /*gradient*/) {
    return not_a_number;
  }
  virtual void hessian(std::span<const double> /*x*/, std::span<double> /*matrix*/) {}
  /// For an equation typed as x = g(x).
  [[nodiscard]] virtual std::optional<LoneVariable> lone_variable() const { return std::nullopt; }
  /// Then g(x).
  virtual double fixed_point_image(double /*x*/) { return not_a_number; }
  /// True if it is made of pieces, which may meet at an angle.
  [[nodiscard]] virtual bool has_pieces() const { return false; }
  /// If the domain of f ends within `radii` of `x`: a function whose minima, when it is multiplied
  /// by `sign`, are those of `sign * f` along that edge. Otherwise null.
  virtual std::unique_ptr<Function> along_edge(std::span<const double> /*x*/,
                                               std::span<const double> /*radii*/, double /*sign*/) {
    return nullptr;
  }
  /// As a function of the variables `free` alone, with the others as they are in `x`.
  virtual std::unique_ptr<Function> on_face(std::span<const double> x,
                                            std::span<const std::size_t> free);
  struct Part {
    std::unique_ptr<Function> function;
    std::vector<std::size_t> uses;
  };
  /// For a formula that is a sum of parts which share no variable. Otherwise none.
  virtual std::vector<Part> independent_parts() { return {}; }
  /// For a formula: itself plus each weight times the penalty on the excess of its relation.
  virtual std::unique_ptr<Function> with_penalty(const std::vector<Relation>& /*relations*/,
                                                 std::span<const double> /*weights*/,
                                                 Penalty /*penalty*/) {
    return nullptr;
  }
  /// The step in [0, cap] to the lowest point of `sign * f(x + t * direction)`, if it is proved.
  /// Adds the work to `evaluations`.
  virtual std::optional<double> proved_lowest_step(std::span<const double> /*x*/,
                                                   std::span<const double> /*direction*/,
                                                   double /*cap*/, double /*sign*/,
                                                   Evaluations& /*evaluations*/) {
    return std::nullopt;
  }
};

}  // namespace nadir
