#include "properties/stencil.hpp"

namespace nadir::testing {
namespace {

constexpr double stencil_step = 0x1p-80;
/// The share by which a difference may miss its derivative, one double away from a pole.
constexpr double truncation = 0x1p-20;

Interval give_or_take(const Interval& x, const Interval& doubt) { return x + hull(-doubt, doubt); }

std::size_t index_of(int side) { return side < 0 ? 0 : 1; }

}  // namespace

Stencil::Stencil(Reference& f, const Vector& x, const Vector& direction) : step_(stencil_step) {
  const WorkingPrecision precision(bits);
  for (std::size_t k = 0; k < values_.size(); ++k) {
    std::vector<Interval> point;
    for (std::size_t i = 0; i < x.size(); ++i)
      point.push_back((x[i] + step_ * (direction[i] * (static_cast<double>(k) - 2))).middle());
    values_[k] = f.at(point);
    // Far up a staircase, there are many steps between two points of the stencil.
    is_known_ = is_known_ && !f.was_out_of_reach() && f.highest_stair() < 1 / eps;
  }
  if (!is_known_ || !value()) return;
  const auto change = [&](int steps) { return at(steps).value_or(0.0) - at(0).value_or(0.0); };
  const auto quotient = [&](const Interval& difference, int order) {
    const Interval scale = integer_power(step_, order);
    return give_or_take(difference / scale,
                        (abs(difference / scale) + truncation) * truncation + rounding() / scale);
  };
  for (const int side : {-1, 1}) {
    if (!at(side) || !at(2 * side)) continue;
    const Interval near = change(side);
    const Interval far = change(2 * side);
    jumps_[index_of(side)] = rounding() < abs(near) && abs(far - near) < abs(near) * 0x1p-62;
    if (overlap(quotient(near, 1), quotient(far / 2.0, 1)))
      slopes_[index_of(side)] = quotient(near * side, 1);
  }
  if (!slopes_[0] || !slopes_[1] || !overlap(*slopes_[0], *slopes_[1])) return;
  terms_ = {quotient((change(1) - change(-1)) / 2.0, 1),
            quotient((change(1) + change(-1)) / 2.0, 2),
            quotient((change(2) - change(-2) - (change(1) - change(-1)) * 2.0) / 12.0, 3)};
}

const std::optional<Interval>& Stencil::at(int steps) const {
  return *(values_.begin() + 2 + steps);
}

/// A value may be a difference of parts of size 1, as log gamma is near its zeros.
Interval Stencil::rounding() const {
  return (abs(value().value_or(0.0)) + 1.0) * std::ldexp(1, 30 - bits);
}

std::string Stencil::fault_beside(const Claim& claim, int side, bool is_inside) const {
  const Regularity regularity = claim.regularity;
  const bool counts = is_inside || claim.is_of_a_neighbourhood;
  if (jumps_[index_of(side)] && ((counts && regularity <= Regularity::kinked) ||
                                 (is_inside && regularity == Regularity::clipped)))
    return "it jumps";
  if (!at(side) && counts && regularity == Regularity::smooth) return "its domain ends";
  const std::optional<Interval>& slope = slopes_[index_of(side)];
  if (is_inside && slope && claim.terms.size() > 1 && !overlap(*slope, claim.terms[1]))
    return "the slope on one side is outside";
  return "";
}

std::string Stencil::fault_in(const Claim& claim, std::array<bool, 2> inside) const {
  if (!is_known_) return "";
  const WorkingPrecision precision(bits);
  const std::optional<Interval>& here = value();
  if (!here) {
    if (claim.regularity <= Regularity::broken) return "it has no value";
    const bool is_open_end = (inside[0] && at(-1)) || (inside[1] && at(1));
    return claim.regularity == Regularity::clipped && is_open_end ? "its domain is open" : "";
  }
  if (claim.regularity == Regularity::undefined) return "it has a value";
  if (!overlap(give_or_take(*here, abs(*here) * 0x1p-200 + rounding()), claim.terms[0]))
    return "the value is outside";
  for (const int side : {-1, 1}) {
    if (std::string fault = fault_beside(claim, side, inside[index_of(side)]); !fault.empty())
      return fault;
  }
  const bool is_smooth = claim.regularity == Regularity::smooth;
  if (is_smooth && claim.is_of_a_neighbourhood && slopes_[0] && slopes_[1] && terms_.empty())
    return "it has a kink";
  const std::size_t last = std::min(is_smooth ? terms_.size() : 1, terms_.size());
  for (std::size_t k = 1; k <= last && k < claim.terms.size(); ++k) {
    if (!overlap(terms_[k - 1], claim.terms[k])) return "term " + std::to_string(k) + " is outside";
  }
  return "";
}

}  // namespace nadir::testing
