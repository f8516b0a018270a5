// Coordinates in which the variables of a black box are alike.
#pragma once

#include "problem/options.hpp"

namespace nadir {

/// A step of 1 crosses a variable's bounds, or else moves it by its own size. A variable with wide
/// positive bounds is measured by its logarithm.
class Chart {
 public:
  /// Over the variables at `free`, with the others as they are in `base`.
  Chart(const SolveOptions& options, std::vector<std::size_t> free, Vector base);

  [[nodiscard]] std::size_t size() const { return free_.size(); }
  /// True if `x` has the fixed variables of the base.
  [[nodiscard]] bool holds(const Vector& x) const;
  /// The step from one point to another.
  [[nodiscard]] Vector between(const Vector& from, const Vector& to) const;
  /// Kept to the bounds, and to whole numbers where those are asked for.
  [[nodiscard]] Vector point(const Vector& from, const Vector& step) const;
  /// The steps in a coordinate that keep to its bounds.
  [[nodiscard]] Range room(const Vector& from, std::size_t i) const;

  /// The place among all the variables of a coordinate, and their first two derivatives by it.
  [[nodiscard]] std::size_t place(std::size_t i) const { return free_[i]; }
  [[nodiscard]] Jet variable(const Vector& x, std::size_t i) const;
  /// The step in each coordinate that --xtol and --rtol allow, or else half the digits.
  [[nodiscard]] Vector tolerances(const Vector& x) const;
  /// The farthest that these steps from `x` move a variable.
  [[nodiscard]] double farthest(const Vector& x, const Vector& steps) const;
  /// The shortest step that changes some whole number; 0 if none is free.
  [[nodiscard]] double grain() const { return grain_; }

 private:
  struct Scale {
    double unit;
    bool is_logarithmic, is_whole;
  };

  [[nodiscard]] double step_to(std::size_t i, double from, double to) const;

  const SolveOptions& options_;
  std::vector<std::size_t> free_;
  Vector base_;
  std::vector<Scale> scales_;
  double grain_ = 0;
};

}  // namespace nadir
