#include "prove/search.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "number/ranges.hpp"
#include "prove/narrow_zero.hpp"
#include "prove/summary.hpp"

namespace nadir {
namespace {

using Kind = Remnant::Kind;

constexpr auto goes_later = [](const auto& a, const auto& b) { return a.priority > b.priority; };

/// Low orders are cheap and settle most boxes. High ones undo cancellation and multiple roots.
std::size_t order_for(int effort) {
  return effort < 8 ? 2 : effort < 11 ? 4 : effort < 15 ? 8 : 16;
}

}  // namespace

IntervalSearch::IntervalSearch(Examiner& examiner, const ProofTask& proof_task, Observer* observer)
    : f(examiner),
      task(proof_task),
      cover(f, task.claim, task.from, task.to, narrow_zero),
      observer_(observer),
      scale_(std::min(1.0, farthest_from_zero(cover.domain.outward()))) {}

void IntervalSearch::run() {
  push({cover.whole(), 0, WorkingPrecision::low, 0});
  for (std::int64_t next_row = 0; !queue_.empty(); ++boxes) {
    if (observer_ != nullptr && boxes == next_row) {
      observer_->on(progress());
      next_row = std::max<std::int64_t>(1, 2 * boxes);
    }
    if (observer_ != nullptr && boxes % 1024 == 1023) observer_->on_progress(progress());
    const std::vector<Remnant>& found = cover.remnants();
    const bool has_root = task.claim == Claim::any_root && !found.empty() &&
                          (found.back().kind == Kind::unique || found.back().kind == Kind::level);
    cut_short = spent_budget();
    if (cut_short || has_root) break;
    std::pop_heap(queue_.begin(), queue_.end(), goes_later);
    Work work = std::move(queue_.back());
    queue_.pop_back();
    try {
      const Deadline::Stoppable stoppable;
      examine(work);
    } catch (const Stop&) {
      push(std::move(work));
    }
  }
  for (Work& work : queue_) {
    if (!cover.is_above_ceiling(work.piece)) leave_open(work.piece);
  }

  open = cover.open();
  if (open.empty()) cut_short.reset();
}

std::optional<Verdict> IntervalSearch::spent_budget() const {
  const std::int64_t most_boxes = task.budget.iterations.value_or(limits::boxes);
  if (Deadline::has_passed()) return out_of_time();
  if (boxes >= most_boxes) {
    return Verdict{
        Status::incomplete,
        "the search reached its limit of {0} boxes; narrow <--in>, or raise <--max-iter>",
        {static_cast<double>(most_boxes)}};
  }
  // Boxes differ a thousandfold in cost. This much work takes a few seconds.
  constexpr double default_work = 2.5e7;
  const bool has_own_budget = !task.is_unasked && (task.budget.iterations || task.budget.seconds);
  if (!has_own_budget && f.work() > default_work) {
    return Verdict{Status::incomplete,
                   "the search used up its default budget in {0} boxes; narrow <--in>, or give a "
                   "larger <--max-iter>",
                   {static_cast<double>(boxes)}};
  }
  if (task.budget.evaluations && f.counts.f >= *task.budget.evaluations) {
    return Verdict{Status::incomplete,
                   "the search reached <--max-evals>; narrow <--in>, or raise it"};
  }
  return std::nullopt;
}

void IntervalSearch::push(Work work) {
  queue_.push_back(std::move(work));
  std::push_heap(queue_.begin(), queue_.end(), goes_later);
}

void IntervalSearch::leave_open(const IntervalCover::Piece& piece) {
  cover.leave_open(piece);
  open_floor = std::min(open_floor, piece.floor());
}

void IntervalSearch::examine(Work& work) {
  IntervalCover::Piece& piece = work.piece;
  const Interval x = piece.x();
  if (cover.is_above_ceiling(piece)) return;
  while (work.bits < WorkingPrecision::high && is_narrower(x, work.bits - 14))
    work.bits = WorkingPrecision::above(work.bits);
  const WorkingPrecision precision(work.bits);
  const Interval cut = split_point(x);
  const std::optional<IntervalCover::Look> look = cover.examine(piece, order_for(work.effort), cut);
  if (!look) return;
  const bool is_smooth = look->over.is_smooth();
  const bool may_hold_one_hole =
      !look->over.is_continuous() && x.width() < 0x1p-4 * scale_ && !(x.width() < 0x1p-24 * scale_);
  if (may_hold_one_hole && cover.settle_hole(piece)) return;
  const bool lost = look->at_centre && is_lost_in_rounding(look->over, *look->at_centre);
  if (lost && work.bits < WorkingPrecision::high) {
    work.bits = WorkingPrecision::above(work.bits);
    return push(std::move(work));
  }
  // Near 0 no width is relatively small, so the search there has a budget of its own.
  const bool at_zero = abs(x) < 0x1p-70 * scale_;
  if (at_zero && (++boxes_at_zero_ > 1500 || abs(x) < smallest_normal * eps)) {
    // A list may lose nothing in a sliver wider than the doubles beside 0.
    if (!cover.is_for_optimum && !(abs(x) < smallest_normal)) return leave_open(piece);
    return cover.set_aside(piece, is_smooth, intersection(hull(x, 0.0), cover.domain));
  }
  const bool splits = x.lower() < cut && cut < x.upper();
  if (is_narrower(x, cover.is_for_optimum || is_smooth ? 130 : 70) || (x.is_bounded() && !splits) ||
      (lost && x.width() < 1e-8 * std::max(scale_, nearest_to_zero(x.outward()))))
    return cover.set_aside(piece, is_smooth, x);
  if (lost || !splits) return leave_open(piece);
  split(std::move(work), cut, is_smooth);
}

/// True if a smaller box would tell no more at this precision.
bool IntervalSearch::is_lost_in_rounding(const Enclosure& over, const Enclosure& at) const {
  if (!over.is_smooth() || !at.series[cover.level].holds_zero()) return false;
  if (over.series[cover.level].width() <= at.series[cover.level].width() * 4.0) return true;
  for (std::size_t k = cover.level; k < over.series.order; ++k) {
    if (!at.series[k].holds_zero()) return false;
  }
  return over.series.order > 2;
}

/// A little off centre, so that round numbers, where roots tend to be, seldom fall on a cut.
Interval IntervalSearch::split_point(const Interval& x) const {
  const Interval far = abs(x).upper();
  const Interval near = abs(x).lower();
  const double side = x.upper() < far ? -1 : 1;
  if (!x.is_bounded()) {
    if (x.holds_zero()) return 1.0137 * side;
    const Interval next = (max(square(near), near + 1.0) * 4.0).middle();
    return (next < largest ? next : near < largest ? Interval(largest) : near) * side;
  }
  if (x.holds_zero()) {
    if (Interval(0x1p20) < far) return (sqrt(far) * side).middle();
    if (far < 0x1p-30 * scale_) return (far * sqrt(far / scale_) * side).middle();
  } else if (near * 0x1p16 < far) {
    return (sqrt(near * far) * side).middle();
  }
  return (x.lower() + x.width() * 0.4921359).middle();
}

void IntervalSearch::split(Work work, const Interval& at, bool is_smooth) {
  const int effort = is_smooth ? work.effort + 1 : 0;
  IntervalCover::Piece lower = cover.cut_off_lower(work.piece, at);
  for (IntervalCover::Piece* half : {&lower, &work.piece}) {
    // The widest go first, so that a budget leaves only small regions open. Width is discounted
    // far from 0, where an endless domain would take all the effort.
    const Range range = half->x().outward();
    const double spread = is_bounded(range)
                              ? width(range) / (1 + 1e-4 * farthest_from_zero(range)) /
                                    (1 + 1e-4 * nearest_to_zero(range))
                              : infinity;
    const double priority = cover.is_for_optimum ? half->floor() : -spread;
    push({std::move(*half), priority, work.bits, effort});
  }
}

ProofRow IntervalSearch::progress() const {
  ProofRow row{boxes, std::ssize(queue_), std::ssize(cover.remnants()), 0, {}};
  double floor = cover.ceiling().outward().lo;
  for (const Work& work : queue_) {
    row.open_width += width(work.piece.x().outward());
    floor = std::min(floor, work.piece.floor());
  }
  if (cover.is_for_optimum) {
    const double sign = orientation(task.goal);
    row.bound = spanning(sign * floor, sign * cover.ceiling().outward().hi);
  }
  return row;
}

}  // namespace nadir
