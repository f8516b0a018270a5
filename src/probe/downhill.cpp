#include "probe/downhill.hpp"

namespace nadir {
namespace {

struct Flank {
  double x;
  Reading reading;
};

/// The nearest point on one side where f' has a sign.
std::optional<Flank> flank_of(const Neighbourhood& near, double x, int side, double reach) {
  for (const double rung : near.ladder(x, side, reach)) {
    Reading reading = near.slope_at(rung);
    if (is_definite(reading.slope)) return Flank{rung, reading};
  }
  return std::nullopt;
}

}  // namespace

Downhill::Downhill(const Neighbourhood& near, double start, double reach, Floor floor)
    : sliver{{start, start}, start}, near_(near), floor_(floor) {
  const Reading here = near.slope_at(start);
  std::optional<Flank> from = Flank{start, here};
  if (!is_definite(here.slope)) {
    const std::optional<Flank> left = flank_of(near, start, -1, reach);
    const std::optional<Flank> right = flank_of(near, start, 1, reach);
    // Beyond a jump f may slope away and yet be higher.
    const auto falls = [&](const std::optional<Flank>& flank, Sign away) {
      return flank && flank->reading.slope == away &&
             (here.sign == Sign::undefined || !(here.value < flank->reading.value));
    };
    const bool falls_left = falls(left, Sign::positive);
    const bool falls_right = falls(right, Sign::negative);
    const bool comes_from_left = left && left->reading.slope == Sign::negative;
    const bool comes_from_right = right && right->reading.slope == Sign::positive;
    from = falls_right                     ? right
           : falls_left || comes_from_left ? left
           : comes_from_right              ? right
                                           : std::nullopt;
    if (!from && (left || right)) {
      stop = Stop::at_bottom;
      sliver.ends = {left ? left->x : start, right ? right->x : start};
      return;
    }
    if (!from || (falls_left && falls_right)) {
      stop = from ? Stop::at_peak : here.sign == Sign::undefined ? Stop::undefined : Stop::on_level;
      return;
    }
  }
  follow(from->x, from->reading, start - direction_of(from->reading.slope) * reach);
}

void Downhill::follow(double from, const Reading& there, double limit) {
  way_ = -direction_of(there.slope);
  lowest_ = there.value;
  const double end = end_of(near_.domain, way_);
  std::optional<double> level_from;
  for (const double rung : near_.ladder(from, way_, std::max(way_ * (limit - from), 0.0))) {
    const int side = side_of(rung);
    if (side == way_ || (side == 0 && rung == end)) {
      stop = Stop::at_bottom;
      sliver = near_.narrow(spanning(from, rung), [this](const Interval& x) { return side_of(x); });
      if (side == 0 && contains(sliver.ends, end)) sliver.centre = end;
      return;
    }
    level_from = side == 0 ? std::optional(level_from.value_or(rung)) : std::nullopt;
    if (side != 0) from = rung;
  }
  const double last = level_from.value_or(from);
  stop = level_from ? Stop::on_level : from == end ? Stop::at_end : Stop::never;
  sliver = {{last, last}, last};
}

int Downhill::side_of(const Interval& x) {
  if (floor_ == Floor::zero) {
    const Sign sign = near_.value_at(x).sign;
    if (sign == Sign::negative) return way_;
    if (sign == Sign::zero || sign == Sign::unknown) return 0;
  }
  const Reading reading = near_.slope_at(x);
  if (reading.sign == Sign::undefined) {
    // A single undefined point may be a hole, with f falling on beyond it.
    const Range point = x.outward();
    const bool is_alone = point.lo == point.hi &&
                          contains(near_.domain, neighbour(point.lo, way_)) &&
                          near_.value_at(neighbour(point.lo, way_)).sign != Sign::undefined;
    return is_alone ? 0 : way_;
  }
  if (lowest_ < reading.value) return way_;
  if (!is_definite(reading.slope)) return 0;
  if (direction_of(reading.slope) == way_) return way_;
  lowest_ = reading.value;
  return -way_;
}

Interval Downhill::deepened() {
  return Neighbourhood::deepen(sliver, [this](const Interval& x) { return side_of(x); });
}

}  // namespace nadir
