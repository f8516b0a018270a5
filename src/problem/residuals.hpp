// What a system or a fit makes small.
#pragma once

#include "linear/matrix.hpp"
#include "problem/expression.hpp"

namespace nadir {

/// As a function, it is half the sum of their squares. A fit has too many to keep, and gives them
/// turned so that all but a few are 0, which changes no length and no least-squares step.
class Residuals : public Function {
 public:
  struct Linear {
    Vector values;
    Matrix jacobian;
  };

  /// Those of the last point are remembered.
  const Vector& at(std::span<const double> x);
  virtual Linear linear(const Vector& x) = 0;

  double value(std::span<const double> x) override { return square(length(at(x))) / 2; }
  [[nodiscard]] bool remembers(std::span<const double> x) const override {
    return std::ranges::equal(x, x_);
  }
  bool has_exact_derivatives() override { return true; }
  double gradient(std::span<const double> x, std::span<double> gradient) override;

 private:
  virtual Vector values(const Vector& x) = 0;

  Vector x_, values_;
};

/// For equations typed as x = g(x): the variable that each gives. Empty unless they give each of
/// the `n` variables once.
std::vector<LoneVariable> lone_variables(const Relations& equations, std::size_t n);

/// By how much each relation is broken.
class Excesses final : public Residuals {
 public:
  explicit Excesses(const Relations& relations) : relations_(relations) {}
  Linear linear(const Vector& x) override;

 private:
  Vector values(const Vector& x) override;

  const Relations& relations_;
};

/// Residuals as a solver sees them: counted, and kept to the bounds.
class ResidualField {
 public:
  struct Point {
    Vector x, values;
    [[nodiscard]] double size() const { return all_finite(values) ? length(values) : infinity; }
  };

  ResidualField(Residuals& residuals, Field& its_field, const SolveOptions& its_options)
      : field(its_field), options(its_options), residuals_(residuals) {}

  Point at(const Vector& x);
  /// With no column for a variable that would only push against its bound.
  Residuals::Linear linear(const Point& point);

  Field& field;
  const SolveOptions& options;

 private:
  Matrix differences(const Point& point);

  Residuals& residuals_;
};

}  // namespace nadir
