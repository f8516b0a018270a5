#include "solve/pole_guard.hpp"

#include <cassert>

#include "problem/enclosures.hpp"

namespace nadir {
namespace {

bool may_have_a_pole(const EnclosureOf<FastInterval>& f) {
  return f.regularity == Regularity::partly_defined && !f.value().is_bounded();
}

/// The share of a step that is shown to be clear of poles, by pieces that grow while they are clear
/// and shrink while they are not. `over` encloses f between two shares.
double clear_share(const auto& over) {
  constexpr int most_pieces = 64;
  // Finer pieces clear more of what only overestimation makes doubtful, as in 1/(x^2 - x + 1).
  constexpr double finest_piece = 1.0 / 1024;
  double reached = 0;
  double piece = 1;
  for (int k = 0; k < most_pieces && reached < 1 && piece > finest_piece * reached; ++k) {
    const double end = std::min(1.0, reached + piece);
    if (!may_have_a_pole(over(reached, end))) {
      piece = 2 * (end - reached);
      reached = end;
    } else {
      piece = (end - reached) / (reached > 0 ? 4 : 16);
    }
  }
  return reached;
}

}  // namespace

PoleGuard::PoleGuard(Meter& meter, bool is_wanted)
    : meter_(meter),
      is_active_(is_wanted && meter.is_transparent() &&
                 !meter.uncounted().enclosers()->is_costly()) {}

double PoleGuard::allowed_share(std::span<const double> from, std::span<const double> to) {
  constexpr double approach = 15.0 / 16;
  if (!is_active_ || meter_.has_stand_in()) return 1;
  std::int64_t uncounted = 0;  // the count of checks is that of the answer
  const Enclosures f(*meter_.uncounted().enclosers(), 1, uncounted);
  const auto over = [&](double first, double last) {
    const auto side = [&](std::size_t i) {
      return FastInterval(
          spanning(part_way(from[i], to[i], first), part_way(from[i], to[i], last)));
    };
    if (from.size() == 1) return f.over(side(0), 0);
    std::vector<FastInterval> box;
    for (std::size_t i = 0; i < from.size(); ++i) box.push_back(side(i));
    return f.over_box(box, 0).f;
  };
  const double clear = has_come_close() ? 1 : clear_share(over);
  assert(clear >= 0 && clear <= 1);
  // A shorter step is of no use if rounding hides what f does over it, as it may beside a hole.
  const double share = approach * clear;
  const bool is_cut = clear < 1 && !overlap(over(0, 0).value(), over(share, share).value());
  approaches_ = is_cut ? approaches_ + 1 : 0;
  return is_cut ? share : 1;
}

/// Most poles are at 0. So one enclosure over many magnitudes on the step's side of 0 usually
/// clears a whole walk, which matters in a sweep.
bool PoleGuard::is_surely_clear(Range step) {
  constexpr double span = 0x1p20;
  if (contains(clear_, step.lo) && contains(clear_, step.hi)) return true;
  if (wide_test_failed_) return false;
  const Range wide{step.lo > 0 ? step.lo / span : step.lo * span,
                   step.hi < 0 ? step.hi / span : step.hi * span};
  wide_test_failed_ =
      may_have_a_pole(meter_.uncounted().enclosers()->fast.over(FastInterval(wide), 0));
  if (!wide_test_failed_) clear_ = wide;
  return !wide_test_failed_;
}

double PoleGuard::allowed_end(double from, double to) {
  if (!is_active_ || is_surely_clear(spanning(from, to))) {
    approaches_ = 0;
    return to;
  }
  const double share = allowed_share({&from, 1}, {&to, 1});
  return share < 1 ? part_way(from, to, share) : to;
}

}  // namespace nadir
