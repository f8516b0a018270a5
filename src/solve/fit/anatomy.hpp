// What the formula of a model says about its parameters.
#pragma once

#include <optional>

#include "problem/fit.hpp"

namespace nadir {

/// A sine or a cosine in the model, and the parameters in its angle.
struct Wave {
  Slot angle;
  double turn;                      ///< 2 pi, or 360.
  std::size_t frequency;            ///< It sets how fast the angle turns, and may be a period.
  std::vector<std::size_t> phases;  ///< They add the same to the angle in every row.
};

/// A term that a parameter acts on. It matters most when it is about as large as the term that it
/// is added to or compared with, or as 1 if it is the argument of a function.
struct Lever {
  Slot term;
  std::optional<Slot> counterweight;
};

/// A parameter that a comparison with the data depends on.
struct Breakpoint {
  std::size_t parameter;
  std::optional<std::size_t> column;  ///< If it is compared with one directly, as in `x < x0`.
};

class Anatomy {
 public:
  /// Both must outlive it.
  Anatomy(const FitProblem& problem, const DataTable& data);

  [[nodiscard]] const std::vector<Wave>& waves() const { return waves_; }
  [[nodiscard]] const std::vector<Lever>& levers(std::size_t j) const { return levers_[j]; }
  [[nodiscard]] const std::vector<Breakpoint>& breakpoints() const { return breakpoints_; }

  /// The size of parameter `j` that balances the lever in this row. Nothing unless the term is
  /// much like a power of the parameter.
  [[nodiscard]] std::optional<double> balance(const Lever& lever, std::size_t j, Vector x,
                                              std::size_t row) const;
  /// The change in one of its phases that takes the wave through a whole turn.
  [[nodiscard]] double period(const Wave& wave, std::size_t phase, Vector x) const;
  /// The value of a slot of the residual's tape in every row.
  [[nodiscard]] Vector values(Slot slot, const Vector& x) const;

 private:
  [[nodiscard]] Vector slots(const Vector& x, std::size_t row) const;

  const FitProblem& problem_;
  const DataTable& data_;
  std::vector<Node> nodes_;
  std::vector<Wave> waves_;
  std::vector<std::vector<Lever>> levers_;
  std::vector<Breakpoint> breakpoints_;
};

}  // namespace nadir
