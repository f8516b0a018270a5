// What MPFR shows of a formula at a point and beside it, and whether an enclosure agrees.
#pragma once

#include <array>
#include <string>

#include "linear/vector.hpp"
#include "number/enclosure.hpp"
#include "properties/reference.hpp"

namespace nadir::testing {

/// What an enclosure says along one direction. Terms that it lacks are not checked.
struct Claim {
  Regularity regularity;
  std::vector<Interval> terms;
  bool is_of_a_neighbourhood = true;
};

/// Values at five points, far closer together than doubles are.
class Stencil {
 public:
  static constexpr int bits = 320;

  Stencil(Reference& f, const Vector& x, const Vector& direction);

  [[nodiscard]] const std::optional<Interval>& value() const { return at(0); }
  /// Empty if the claim is true here. `inside` says if the box goes on to the left, and the right.
  [[nodiscard]] std::string fault_in(const Claim& claim, std::array<bool, 2> inside) const;

 private:
  [[nodiscard]] const std::optional<Interval>& at(int steps) const;
  [[nodiscard]] Interval rounding() const;
  [[nodiscard]] std::string fault_beside(const Claim& claim, int side, bool is_inside) const;

  Interval step_;
  std::array<std::optional<Interval>, 5> values_;
  bool is_known_ = true;
  /// By each side: whether f jumps, and its slope if it has one.
  std::array<bool, 2> jumps_{};
  std::array<std::optional<Interval>, 2> slopes_;
  /// The Taylor terms from 1 on, as far as they exist.
  std::vector<Interval> terms_;
};

}  // namespace nadir::testing
