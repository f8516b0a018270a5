#include "certify/scalar.hpp"

namespace nadir {
namespace {

constexpr Range nowhere{not_a_number, not_a_number};

}  // namespace

Enclosure ScalarChecker::at(const Interval& x, std::size_t order) const {
  return f_.resolved_from(WorkingPrecision::bits(), x, order, order, 0, most_bits_);
}

/// g' over the box, if g is continuous there and g' has no zero. It needs few bits, however many
/// the rest of the test has, so the fast interval serves unless it has lost half of its own.
template <AnyInterval I>
std::optional<I> ScalarChecker::slope_over(const I& box) const {
  std::optional<WorkingPrecision> precision;
  if constexpr (std::same_as<I, Interval>) {
    const std::optional<FastInterval> rough = slope_over(FastInterval(box.outward()));
    if (rough && rough->is_bounded() && rough->width() <= abs(*rough) * sqrt_eps)
      return Interval(rough->lo(), rough->hi());
    precision.emplace(WorkingPrecision::medium);
  }
  const EnclosureOf<I> over = f_.over(box, level_ + 1);
  const I slope = over.series[level_ + 1] * static_cast<double>(level_ + 1);
  if (!(level_ == 0 ? over.is_continuous() : over.is_smooth()) || slope.holds_zero() ||
      !over.value().is_bounded())
    return std::nullopt;
  return slope;
}

template <AnyInterval I>
std::optional<ScalarChecker::SimpleZero<I>> ScalarChecker::by_newton(const I& x) const {
  const EnclosureOf<I> here = f_.over(x, level_ + 1);
  if (!here.is_defined() || !here.value().is_bounded() || here.series[level_ + 1].holds_zero())
    return std::nullopt;
  const I& value = here.series[level_];
  const I slope_at_x = here.series[level_ + 1] * static_cast<double>(level_ + 1);
  // The box is never a single point, since a point shows no jump or kink.
  const I radius = (abs(value / slope_at_x) * 2.0 + abs(x) * eps + smallest_normal).upper();
  const I box = x + hull(-radius, radius);
  const std::optional<I> slope = box.is_bounded() ? slope_over(box) : std::nullopt;
  if (!slope || (level_ == 1 && slope->sign() < 0)) return std::nullopt;
  const I image = x - value / *slope;
  if (!box.holds(image)) return std::nullopt;
  const Range inside{box.lower().outward().hi, box.upper().outward().lo};
  return SimpleZero<I>{{image.outward(), inside}, image, value, slope_at_x};
}

Interval ScalarChecker::sharpened(const Interval& x, const SimpleZero<Interval>& zero) const {
  const Interval between = hull(x, zero.where);
  const Enclosure over = [&] {
    const WorkingPrecision precision(WorkingPrecision::medium);
    return f_.over(between + Interval(-eps, eps) * between, level_ + 2);
  }();
  if (!over.is_smooth()) return zero.where;
  const Taylor g = level_ == 0 ? over.series : derivative(over.series);
  const Interval slope = zero.slope_at_x + g[2] * (between - x);
  return slope.holds_zero() ? zero.where : intersection(zero.where, x - zero.value_at_x / slope);
}

std::optional<ScalarChecker::Solution> ScalarChecker::root_in(const Interval& box) const {
  const Enclosure left = at(box.lower(), 0);
  const bool holds = box.is_point()
                         ? left.is_defined() && left.value().is_zero()
                         : box.is_bounded() && f_.over(box, 1).is_continuous() &&
                               left.value().sign() * at(box.upper(), 0).value().sign() < 0;
  return holds ? std::optional(Solution(box.outward(), nowhere)) : std::nullopt;
}

template <AnyInterval I>
std::optional<ScalarChecker::Solution> ScalarChecker::minimum_at(double x, Range domain) const {
  if (!contains(domain, x)) return std::nullopt;
  const Range where = strictly_inside(domain, x) ? Range{x, x} : as_typed(x);
  if (domain.lo == domain.hi && !f_.over(I(where.lo, where.hi), 1).is_defined())
    return std::nullopt;
  Range alone_in = whole_line;
  for (const int side : {-1, 1}) {
    if (x == end_of(domain, side)) continue;
    const double beyond = neighbour(end_of(where, side), side);
    const EnclosureOf<I> over = f_.over(hull(I(where.lo, where.hi), I(beyond)), 1);
    const I rise = side < 0 ? -over.series[1] : over.series[1];
    if (!over.is_continuous() || !over.value().is_bounded() || !(I(0.0) <= rise))
      return std::nullopt;
    (side < 0 ? alone_in.lo : alone_in.hi) = rise.sign() > 0 ? beyond : not_a_number;
  }
  return Solution(where, alone_in, {as_typed(domain.lo).lo, as_typed(domain.hi).hi});
}

std::optional<ScalarChecker::Solution> ScalarChecker::minimum_in(const Interval& box,
                                                                 const Interval& inner,
                                                                 const TypedEnds& domain) const {
  const auto is_in_domain = [&](const Interval& x) { return domain[0] <= x && x <= domain[1]; };
  const Enclosure over = f_.over(box, 1);
  if (box.is_point() || !box.is_bounded() ||
      !(over.is_continuous_where_defined() || f_.is_lower_semicontinuous(box)))
    return std::nullopt;
  const Enclosure low = at(inner, 0);
  const bool has_inner = box.holds(inner) && is_in_domain(inner) && low.is_defined();
  if (!has_inner && !over.is_defined()) return std::nullopt;
  for (const int side : {-1, 1}) {
    const Interval end = side < 0 ? box.lower() : box.upper();
    if (side < 0 ? end <= domain[0] && domain[0] <= box.upper()
                 : domain[1] <= end && box.lower() <= domain[1])
      continue;
    if (!is_in_domain(end)) return std::nullopt;
    const Enclosure there = at(end, 1);
    const bool slopes_in = there.is_continuous() && there.series[1].sign() == side;
    if (!there.is_undefined() && !slopes_in && !(has_inner && low.value() < there.value()))
      return std::nullopt;
  }
  return Solution(box.outward(), nowhere, hull(domain[0], domain[1]).outward());
}

Certificate ScalarChecker::about(const Solution& solution, double x) const {
  const double bound = farthest_from_zero((FastInterval(solution.where_) - x).outward());
  const double radius = std::max(bound, least_step_at(x));
  const FastInterval reach =
      intersection(FastInterval(-radius, radius) + x, FastInterval(solution.domain_));
  if (FastInterval(solution.alone_in_).holds(intersection(FastInterval(-bound, bound) + x, reach)))
    return {true, bound};
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Enclosure over = f_.over(Interval(reach.lo(), reach.hi()), 2);
  const bool is_monotone = over.is_continuous() && over.series[1].sign() != 0;
  return {is_monotone || (level_ == 1 && over.is_smooth() && over.series[2].sign() > 0), bound};
}

template std::optional<ScalarChecker::SimpleZero<FastInterval>> ScalarChecker::by_newton(
    const FastInterval&) const;
template std::optional<ScalarChecker::SimpleZero<Interval>> ScalarChecker::by_newton(
    const Interval&) const;
template std::optional<ScalarChecker::Solution> ScalarChecker::minimum_at<FastInterval>(
    double, Range) const;
template std::optional<ScalarChecker::Solution> ScalarChecker::minimum_at<Interval>(double,
                                                                                    Range) const;

}  // namespace nadir
