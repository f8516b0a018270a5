#include "probe/neighbourhood.hpp"

#include "problem/run.hpp"

namespace nadir {
namespace {

template <class I>
Sign sign_of_term(const EnclosureOf<I>& at, std::size_t k) {
  if (at.is_undefined()) return Sign::undefined;
  const I& term = at.series[k];
  // At a jump, the slopes of the pieces do not say which way f goes.
  if (!(k == 0 ? at.is_defined() : at.is_continuous()) || k > at.series.order) return Sign::unknown;
  if (term.sign() == 0) return term.is_zero() ? Sign::zero : Sign::unknown;
  return term.sign() < 0 ? Sign::negative : Sign::positive;
}

}  // namespace

Reading Neighbourhood::read(const Interval& x, std::size_t order) const {
  if (const Range point = x.outward(); point.lo == point.hi) {
    const EnclosureOf<FastInterval> at = f.over(FastInterval(point), order);
    Reading fast{as_interval(at.value().outward()), sign_of_term(at, 0), sign_of_term(at, 1)};
    if (at.is_continuous() && is_definite(fast.sign) && (order == 0 || is_definite(fast.slope)))
      return fast;
  }
  const auto is_tied = [](const Enclosure& at) {
    return at.regularity == Regularity::broken && !at.value().is_point();
  };
  Enclosure at = f.resolved(x, order, order, 0);
  // The steps of a staircase may just be too fine for that precision, as they are near a pole.
  for (const int bits : {WorkingPrecision::high, WorkingPrecision::highest}) {
    if (is_tied(at)) at = f.resolved_from(bits, x, order, order, 0, WorkingPrecision::highest);
  }
  return {is_tied(at) ? f.at_ties(x).value() : at.value(), sign_of_term(at, 0),
          sign_of_term(at, 1)};
}

std::vector<double> Neighbourhood::ladder(double x, int side, double reach) const {
  // Eightfold steps cover the digits of a double in 18 rungs. Far below the scale and far above
  // it they are longer, so that the whole range of doubles takes about 50.
  constexpr double short_step = 8;
  constexpr double long_step = 0x1p50;
  const double limit = confine(x + side * reach, domain);
  std::vector<double> rungs;
  for (double distance = std::abs(neighbour(x, side) - x); limit != x;) {
    const double rung = x + side * distance;
    rungs.push_back(side * rung < side * limit ? rung : limit);
    if (rungs.back() == limit) break;
    const bool is_telling =
        distance * long_step > eps * scale ? distance < scale / eps : distance < std::abs(x);
    distance *= is_telling ? short_step : long_step;
  }
  return rungs;
}

Sliver Neighbourhood::narrow(Range ends, const SideOf& side_of) const {
  const auto place = [&](double x) {
    const int side = side_of(x);
    if (side != 0) (side < 0 ? ends.lo : ends.hi) = x;
    return side != 0;
  };
  while (holds_a_double(ends)) {
    const double middle = split_point(ends);
    if (place(middle)) continue;
    for (const int side : {-1, 1}) {
      for (const double x : ladder(middle, side, std::abs(end_of(ends, side) - middle))) {
        if (!strictly_inside(ends, middle) || !strictly_inside(ends, x) || place(x)) break;
      }
    }
    if (strictly_inside(ends, middle)) return {ends, middle};
  }
  return {ends};
}

Interval Neighbourhood::deepen(const Sliver& sliver, const SideOf& side_of) {
  constexpr int extra_bits = 128;
  const WorkingPrecision precision(WorkingPrecision::high);
  if (sliver.centre) return *sliver.centre;
  Interval where = as_interval(sliver.ends);
  for (int bit = 0; bit < extra_bits; ++bit) {
    const Interval middle = where.middle();
    const int side = side_of(middle);
    if (side == 0) return middle;
    where = side < 0 ? hull(middle, where.upper()) : hull(where.lower(), middle);
  }
  return where;
}

}  // namespace nadir
