#pragma once

#include <optional>
#include <vector>

#include "linear/matrix.hpp"
#include "problem/differences.hpp"
#include "problem/meter.hpp"

namespace nadir {

struct Position {
  Vector x;
  double f = not_a_number;
  Vector gradient;
};

/// A function of several variables as its solver sees it, with derivatives of whichever kind was
/// asked for.
class Field {
 public:
  Field(Meter& field_meter, const SolveOptions& options)
      : meter(field_meter), options_(options), own_scales_(options.from.size()) {}

  double value(const Vector& x);
  Position at(Vector x);
  /// The gradient where the value is already known.
  Vector gradient(const Vector& x, double f);
  /// The slope along `direction` by differences, which is cheaper than the whole gradient.
  double difference_along(const Vector& x, double f, const Vector& direction, Range steps);
  Matrix hessian(const Position& position);
  /// The step of a second difference.
  [[nodiscard]] double curvature_step(const Position& at, std::size_t i) const;
  [[nodiscard]] double least_noise_in(double f) const;
  [[nodiscard]] bool has_pieces() const {
    return meter.is_transparent() && meter.uncounted().has_pieces();
  }
  /// A size for the variable that does not vanish when it passes through zero.
  [[nodiscard]] double scale(const Vector& x, std::size_t i) const;

  [[nodiscard]] Vector scales(const Vector& x) const;
  /// Of the first value of a black box, whose terms are likely to be as large.
  [[nodiscard]] double first_size() const { return first_size_.value_or(0); }
  [[nodiscard]] const Vector& start() const { return options_.from; }
  [[nodiscard]] const Bounds& bounds() const { return options_.bounds; }
  /// Of all the points evaluated, probes too. Its value is of f itself, also in high precision.
  [[nodiscard]] const Position& lowest() const { return lowest_; }

  /// Also for a value that was measured by other means.
  void keep_if_lowest(const Vector& x, double f, const Vector& slopes);

  Meter& meter;

 private:
  [[nodiscard]] Vector as_minimised(const Vector& x, Vector slopes) const;
  Matrix second_differences(const Position& position);
  double difference(const Vector& x, double f, std::size_t i, int order);

  [[nodiscard]] double step_scale(const Vector& x, std::size_t i) const;
  [[nodiscard]] double precision_at(double f) const;

  const SolveOptions& options_;
  std::vector<OwnScale> own_scales_;
  std::optional<double> first_size_;
  Position lowest_;
};

}  // namespace nadir
