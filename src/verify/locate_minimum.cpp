// Follows f down to a place where a minimum may be proved.
#include "probe/discontinuity.hpp"
#include "probe/downhill.hpp"
#include "probe/nearness.hpp"
#include "verify/locate.hpp"

namespace nadir {
namespace {

/// The doubles that are surely in the domain as it was typed.
Range inside_of(Range domain) { return {as_typed(domain.lo).hi, as_typed(domain.hi).lo}; }

TypedEnds typed_ends(Range domain) {
  return {as_interval(as_typed(domain.lo)), as_interval(as_typed(domain.hi))};
}

bool is_attained(const Location& found) {
  return found.feature == Feature::seam || found.feature == Feature::end;
}

class MinimumLocator {
 public:
  MinimumLocator(const Neighbourhood& near, double x, double reach)
      : domain_(near.domain),
        near_(near.f, inside_of(near.domain), near.scale),
        checker_(near.f, Sought::minimum),
        start_(confine(x, near_.domain)),
        way_down_(near_, start_, reach),
        sliver_(way_down_.sliver) {}

  Location locate() {
    switch (way_down_.stop) {
      case Downhill::Stop::never:
      case Downhill::Stop::at_peak: return {Feature::nothing, start_};
      case Downhill::Stop::undefined: return {Feature::gap, start_};
      case Downhill::Stop::on_level: return on_level_ground(sliver_.centre.value_or(start_));
      case Downhill::Stop::at_end: return at_end(sliver_.ends.lo == near_.domain.lo ? -1 : 1);
      case Downhill::Stop::at_bottom: break;
    }
    const double x = sliver_.centre.value_or(simplest_in(sliver_.ends));
    if (const double level = contains(sliver_.ends, start_) ? start_ : x; is_level_around(level))
      return on_level_ground(level);
    const Range where = sliver_.ends;
    if (near_.swings_within(where)) return {Feature::too_wild, x};
    if (!near_.f.over(as_interval(where), 1).is_continuous_where_defined()) {
      const int outside = sliver_.centre == near_.domain.lo   ? -1
                          : sliver_.centre == near_.domain.hi ? 1
                                                              : 0;
      const Location found = at_a_break(way_down_.deepened(), outside);
      if (found.feature == Feature::seam && has_many_poles()) return {Feature::too_wild, x};
      const bool may_be_a_step = is_attained(found) || found.feature == Feature::jump;
      if (const auto pole = may_be_a_step ? pole_beside(found.x) : std::nullopt) return *pole;
      return is_attained(found) ? proved(found, {around(where.lo).lo, around(where.hi).hi}) : found;
    }
    if (sliver_.centre == domain_.lo || sliver_.centre == domain_.hi)
      return proved({Feature::end, x}, where);
    for (const int side : {-1, 1}) {
      if (near_.value_at(end_of(where, side)).sign == Sign::undefined)
        return at_edge(end_of(where, -side));
    }
    return proved({Feature::crossing, sliver_.centre ? x : lower_end()}, where);
  }

 private:
  /// Asks the checker for a minimum in `box`, or for one at x itself where f is level or ends
  /// there.
  [[nodiscard]] Location proved(const Location& found, Range box) const {
    if (found.feature == Feature::end || found.feature == Feature::level) {
      if (const auto here = checker_.minimum_at<Interval>(found.x, domain_))
        return found.with(here);
    }
    // An end that is no double lies between the last double inside and the first outside.
    if (box.lo <= near_.domain.lo) box.lo = as_typed(domain_.lo).lo;
    if (box.hi >= near_.domain.hi) box.hi = as_typed(domain_.hi).hi;
    // At a jump that is no exact double, only a point on its low side shows how low f is.
    for (const double inner : {found.x, box.lo, box.hi}) {
      if (const auto inside = checker_.minimum_in(as_interval(box), confine(inner, near_.domain),
                                                  typed_ends(domain_)))
        return found.with(inside);
    }
    return found;
  }

  /// f falls all the way to the last double that is surely inside.
  [[nodiscard]] Location at_end(int side) const {
    const double end = end_of(domain_, side);
    const Range typed = as_typed(end);
    const double inner = neighbour(end_of(typed, -side), -side);
    const Range stretch = spanning(end_of(typed, side), inner);
    const Enclosure over = near_.f.over(as_interval(stretch), 1);
    if (over.is_continuous_where_defined()) {
      if (over.series[1].holds_zero() && near_.swings_within(stretch))
        return {Feature::too_wild, end};
      return proved({Feature::end, end, typed}, stretch);
    }
    const SideOf is_past_the_break = [&](const Interval& x) {
      return near_.f.over(hull(x, inner), 1).is_continuous() ? -side : side;
    };
    const bool is_exact = typed.lo == typed.hi;
    Location found = at_a_break(
        is_exact
            ? end
            : Neighbourhood::deepen(near_.narrow(stretch, is_past_the_break), is_past_the_break),
        side);
    found.x = end;
    found.where = typed;
    return is_attained(found) ? proved(found, stretch) : found;
  }

  /// As tan(1/x) has between any two doubles close to 0.
  [[nodiscard]] bool has_many_poles() const {
    const Interval whole = as_interval(sliver_.ends);
    return std::ranges::none_of(std::array{0.125, 0.625}, [&](double share) {
      const Interval part = whole.lower() + whole.width() * Interval(share, share + 0.25);
      return near_.f.over(part, 0).value().is_bounded();
    });
  }

  /// One double wider on each side, within the domain: a single point shows no jump.
  [[nodiscard]] Range around(double x) const {
    return {confine(neighbour(x, -1), near_.domain), confine(neighbour(x, 1), near_.domain)};
  }

  /// An edge needs a point where f surely has a value. No precision may show one, as in
  /// sqrt(log(exp(-x^4))) beside 0.
  [[nodiscard]] Location at_edge(double inner) const {
    for (const double x : {sliver_.centre.value_or(inner), inner, simplest_in(sliver_.ends)}) {
      if (near_.f.resolved(x, 0, 0, 0).is_defined())
        return proved({Feature::edge, x}, sliver_.ends);
    }
    return {Feature::nothing, start_};
  }

  [[nodiscard]] Interval value_at(double x) const {
    return near_.f.resolved(x, 0, 0, WorkingPrecision::medium / 2).value();
  }

  [[nodiscard]] double lower_end() const {
    return value_at(sliver_.ends.hi) < value_at(sliver_.ends.lo) ? sliver_.ends.hi
                                                                 : sliver_.ends.lo;
  }

  [[nodiscard]] bool is_level_around(double x) const {
    const Enclosure over = near_.f.over(as_interval(around(x)), 1);
    return over.is_continuous() && over.series[1].is_zero();
  }

  /// A staircase may run down to a pole within rounding of x, with no slope to show it.
  [[nodiscard]] std::optional<Location> pole_beside(double x) const {
    const auto has_a_floor = [&](const Interval& to) {
      return near_.f.over(hull(to, Interval(x)), 0).value().lower().is_bounded();
    };
    for (const int side : {-1, 1}) {
      const double next = confine(
          x + side * std::max(nearness::all_digits * std::abs(x), eps * near_.scale), near_.domain);
      if (has_a_floor(next)) continue;
      const SideOf side_of = [&](const Interval& to) { return has_a_floor(to) ? -side : side; };
      const Location found = at_a_break(Neighbourhood::deepen({spanning(x, next)}, side_of), 0);
      if (found.feature == Feature::pole) return found;
    }
    return std::nullopt;
  }

  /// Every point of level ground is a minimum in the weak sense. It is called one only if f rises
  /// somewhere, and falls or runs on for ever on neither side.
  [[nodiscard]] Location on_level_ground(double x) const {
    const Interval level = value_at(x);
    const bool is_exact = is_level_around(x);
    if (const auto pole = is_exact ? std::nullopt : pole_beside(x)) return *pole;

    bool rises = false;
    bool is_alone = true;
    for (const int side : {-1, 1}) {
      bool is_closed = std::isfinite(end_of(near_.domain, side));
      for (const double rung : near_.ladder(x, side, infinity)) {
        const Reading there = near_.slope_at(rung);
        if (there.sign == Sign::undefined) {
          is_closed = true;
          break;
        }
        is_alone = false;
        if (there.value < level) return {Feature::nothing, x};
        if (level < there.value ||
            (is_definite(there.slope) && direction_of(there.slope) == side)) {
          rises = is_closed = true;
          break;
        }
        if (there.slope == Sign::unknown && near_.f.lost_a_term() &&
            std::abs(rung - x) < near_.scale)
          return {Feature::plain, x};
      }
      if (!is_closed) return {Feature::plain, x};
    }
    if (is_alone) return proved({Feature::edge, x}, around(x));
    if (!rises) return {Feature::plain, x};
    // A slope that cannot be told, at the last double, is no level ground.
    if (!is_exact && !strictly_inside(near_.domain, x))
      return at_end(x == near_.domain.lo ? -1 : 1);
    return proved({Feature::level, x}, {x, x});
  }

  /// Where f is not continuous, its limits on the two sides say what the point is.
  /// `outside` is the side that lies beyond an end of the domain, or 0.
  [[nodiscard]] Location at_a_break(const Interval& deep, int outside) const {
    const auto is_outside = [&](int side) {
      return side == outside || deep.holds(end_of(domain_, side));
    };
    const Discontinuity at(near_.f, deep, {is_outside(-1), is_outside(1)});
    const double x = at.where.nearest();
    if (at.has(Trend::Kind::falls)) return {Feature::pole, x};
    if (at.is_wild()) return {at.has(Trend::Kind::wild) ? Feature::too_wild : Feature::creep, x};
    // Underflow may halt the search just short of a point where f has only a limit.
    if (at.value && !deep.holds(x) && at.where.is_point() &&
        near_.value_at(x).sign == Sign::undefined)
      return at_a_break(x, outside);
    if (at.value && !at.is_lowest_at_the_point()) return {Feature::jump, x};
    const Feature attained = outside != 0 ? Feature::end : Feature::seam;
    if (at.value && at.where.is_point()) return {attained, x};
    const std::optional<Interval> lowest = at.value ? at.value : at.lowest_limit();
    if (!lowest) return {Feature::gap, x};
    const double limit = lowest->holds_zero() ? 0 : lowest->nearest();
    const Range range = at.where.outward();
    if (at.value) return {attained, end_of(range, at.low_side()), range, {}, limit};
    const bool is_hole = at.has_one_limit() && !at.has(Trend::Kind::undefined);
    return {is_hole ? Feature::hole : Feature::open_edge,
            is_hole ? x : end_of(range, at.low_side()),
            range,
            {},
            limit};
  }

  Range domain_;
  Neighbourhood near_;
  ScalarChecker checker_;
  double start_;
  Downhill way_down_;
  const Sliver& sliver_;
};

}  // namespace

Location locate_minimum(const Neighbourhood& near, double x, double reach) {
  const WorkingPrecision precision(WorkingPrecision::high);
  if (const Range inside = inside_of(near.domain); inside.lo >= inside.hi) {
    const Range typed{as_typed(near.domain.lo).lo, as_typed(near.domain.hi).hi};
    const Range box = FastInterval::widened(typed.lo, typed.hi).outward();
    const ScalarChecker checker(near.f, Sought::minimum);
    const auto proved = near.domain.lo == near.domain.hi
                            ? checker.minimum_at<Interval>(near.domain.lo, near.domain)
                            : checker.minimum_in(as_interval(box), x, typed_ends(near.domain));
    return Location{proved ? Feature::end : Feature::gap, confine(x, near.domain)}.with(proved);
  }
  return MinimumLocator(near, x, reach).locate();
}

}  // namespace nadir
