#pragma once

#include <array>
#include <utility>

#include "base/double_pair.hpp"
#include "solve/roots/root_fits.hpp"

namespace nadir::roots {

/// The fits of `fit_smooth` through the latest points, updated a point at a time. It is several
/// times cheaper, and as good once the points close in on a simple root.
class RunningFit {
 public:
  RunningFit(Point a, Point b)
      : xs_{a.x, b.x, infinity, infinity},
        terms_{DoublePair{a.y, 1 / a.y}, DoublePair{b.y - a.y, 1 / b.y - 1 / a.y} / (b.x - a.x)} {}

  void add(Point point) {
    DoublePair term{point.y, 1 / point.y};
    double newer_x = point.x;
    for (std::size_t k = 0; k + 1 < size; ++k) {
      const DoublePair older = std::exchange(terms_[k], term);
      term = (term - older) * (1 / (point.x - xs_[k]));
      older_reciprocals_[k] = older[1];
      std::swap(newer_x, xs_[k]);
    }
    terms_[size - 1] = term;
    ++count_;
  }

  /// Not finite if the sizes of the points overflow the differences. An estimate with less error
  /// than `enough` is not improved on.
  [[nodiscard]] Estimate estimate(double enough) const {
    return count_ == 3 ? fit<2>(enough) : count_ == 4 ? fit<3>(enough) : fit<size - 1>(enough);
  }

 private:
  static constexpr std::size_t size = most_fit_points;

  template <std::size_t Top>
  [[nodiscard]] Estimate fit(double enough) const {
    const double step = older_reciprocals_[Top - 1] / terms_[Top][1];
    const double rational_error = std::abs(step - older_reciprocals_[Top - 2] / terms_[Top - 1][1]);
    const double x = xs_[0] + step;
    if (rational_error < enough) return {x, rational_error, "rational"};
    // One Newton step from there reaches the polynomial's root, if the two fits are close.
    double slope = terms_[Top][0];
    double last_term = slope * (x - xs_[Top - 1]);
    double value = last_term + terms_[Top - 1][0];
    for (std::size_t k = Top - 1; k-- > 0;) {
      slope = slope * (x - xs_[k]) + value;
      value = value * (x - xs_[k]) + terms_[k][0];
      last_term *= x - xs_[k];
    }
    const double polynomial_error = (std::abs(last_term) + std::abs(value) / 4) / std::abs(slope);
    // Chosen by index, because a branch here is mispredicted half the time.
    const std::size_t better = polynomial_error < rational_error ? 1 : 0;
    static constexpr std::array kinds = {"rational", "polynomial"};
    return {std::array{x, x - value / slope}[better], std::min(rational_error, polynomial_error),
            kinds[better]};
  }

  std::array<double, size - 1> xs_;     ///< Newest first, as are the terms.
  std::array<DoublePair, size> terms_;  ///< Divided differences of y, and the same of 1/y.
  std::array<double, size - 1> older_reciprocals_{};
  std::size_t count_ = 2;
};

}  // namespace nadir::roots
