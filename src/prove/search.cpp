#include "prove/search.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "number/ranges.hpp"
#include "problem/meter.hpp"
#include "prove/zeros.hpp"

namespace nadir {
namespace {

using Kind = Finding::Kind;

constexpr auto goes_later = [](const auto& a, const auto& b) { return a.priority > b.priority; };

/// Low orders are cheap and settle most boxes. High ones undo cancellation and multiple roots.
std::size_t order_for(int effort) {
  return effort < 8 ? 2 : effort < 11 ? 4 : effort < 15 ? 8 : 16;
}

bool is_narrower(const Interval& x, int bits) {
  return x.is_bounded() && x.width() <= abs(x).upper() * std::ldexp(1.0, -bits);
}

}  // namespace

BoxSearch::BoxSearch(BoxExaminer& examiner, const ProofTask& proof_task, Observer* observer)
    : f(examiner),
      task(proof_task),
      domain(hull(task.from, task.to)),
      observer_(observer),
      level_(task.claim == Claim::all_roots || task.claim == Claim::any_root ? 0 : 1),
      scale_(std::min(1.0, farthest_from_zero(domain.outward()))),
      deadline_(task.budget.seconds) {}

void BoxSearch::offer(const Enclosure& value, const Interval& x) {
  if (value.is_defined() && value.value() < ceiling) {
    ceiling = value.value().upper();
    ceiling_x = x.nearest();
  }
}

void BoxSearch::run() {
  if (is_for_optimum()) {
    for (const Interval& end : {task.from, task.to}) {
      if (!end.is_bounded()) continue;
      findings.push_back({end, Kind::unique});
      offer(f.over(end, 0), end);
    }
  }
  push({domain, 0, -infinity, WorkingPrecision::low, 0});
  for (std::int64_t next_row = 0; !queue_.empty(); ++boxes) {
    if (observer_ != nullptr && boxes == next_row) {
      observer_->on(progress());
      next_row = std::max<std::int64_t>(1, 2 * boxes);
    }
    if (observer_ != nullptr && boxes % 1024 == 1023) observer_->on_progress(progress());
    const bool has_root =
        task.claim == Claim::any_root && !findings.empty() &&
        (findings.back().kind == Kind::unique || findings.back().kind == Kind::level);
    cut_short = spent_budget();
    if (cut_short || has_root) break;
    std::pop_heap(queue_.begin(), queue_.end(), goes_later);
    const Box box = queue_.back();
    queue_.pop_back();
    examine(box);
  }
  for (const Box& box : queue_) {
    if (!is_for_optimum() || !(ceiling < box.floor)) leave_open(box);
  }
  if (open.empty()) cut_short.reset();
}

std::optional<Verdict> BoxSearch::spent_budget() const {
  const std::int64_t most_boxes = task.budget.iterations.value_or(limits::boxes);
  if (interrupt_requested) return interrupted_verdict;
  if (boxes >= most_boxes) {
    return Verdict{Status::incomplete,
                   "the search reached its limit of {0} boxes; narrow --in, or raise --max-iter",
                   {static_cast<double>(most_boxes)}};
  }
  // Boxes differ a thousandfold in cost. This much work takes a few seconds.
  constexpr double default_work = 2.5e7;
  const bool has_own_budget = !task.is_unasked && (task.budget.iterations || task.budget.seconds);
  if (!has_own_budget && f.work() > default_work) {
    return Verdict{Status::incomplete,
                   "the search used up its default budget in {0} boxes; narrow --in, or give a "
                   "larger --max-iter",
                   {static_cast<double>(boxes)}};
  }
  if (task.budget.evaluations && f.counts.f >= *task.budget.evaluations) {
    return Verdict{Status::incomplete, "the search reached --max-evals; narrow --in, or raise it"};
  }
  if (deadline_.passed())
    return Verdict{Status::incomplete, "the time ran out; narrow --in, or raise --timeout"};
  return std::nullopt;
}

void BoxSearch::push(const Box& box) {
  queue_.push_back(box);
  std::push_heap(queue_.begin(), queue_.end(), goes_later);
}

void BoxSearch::leave_open(const Box& box) {
  open.push_back(box.x.outward());
  open_floor = std::min(open_floor, box.floor);
}

bool BoxSearch::is_ruled_out(const Enclosure& over, const Interval& x) const {
  if (over.is_undefined()) return true;
  if (!is_for_optimum()) return !over.series[level_].holds_zero();
  if (ceiling < over.value()) return true;
  if (!over.is_smooth()) return false;
  // The ends of the domain are candidates already, but an infinite end is none.
  const int slope = over.series[1].sign();
  if (!x.is_bounded()) return slope != 0 && mpfr_number_p(slope > 0 ? x.lo() : x.hi()) != 0;
  return slope != 0 || over.series[2].sign() < 0;
}

void BoxSearch::examine(Box box) {
  if (is_for_optimum() && ceiling < box.floor) return;
  while (box.bits < WorkingPrecision::high && is_narrower(box.x, box.bits - 14)) {
    box.bits = WorkingPrecision::above(box.bits);
  }
  const WorkingPrecision precision(box.bits);
  const std::size_t order = order_for(box.effort);
  Enclosure over = f.over(box.x, order);
  if (is_ruled_out(over, box.x) || is_settled_tail(box.x)) return;
  if (over.is_smooth() && over.series.is_constant()) {
    const Interval inner = split_point(box.x);
    over.series.terms[0] = intersection(over.value(), f.over(inner, 0).value());
    if (is_ruled_out(over, box.x)) return;
    const bool exact = level_ == 1 || over.value().is_zero();
    if (is_for_optimum()) offer(over, inner);
    if (exact || box.bits == WorkingPrecision::high)
      return findings.push_back({box.x, exact ? Kind::level : Kind::near_level});
  }
  const Interval cut = split_point(box.x);
  const bool splits = box.x.lower() < cut && cut < box.x.upper();
  bool lost = false;
  if (over.is_continuous() || is_for_optimum()) {
    const bool half_line = mpfr_inf_p(box.x.lo()) != mpfr_inf_p(box.x.hi());
    const Interval centre =
        half_line || !splits ? (mpfr_inf_p(box.x.lo()) ? box.x.upper() : box.x.lower()) : cut;
    const Enclosure at = f.tighten_at(over, box.x, centre);
    if (is_for_optimum() && splits) offer(at, centre);
    if (is_ruled_out(over, box.x) || isolate(box, over)) return;
    lost = is_lost_in_rounding(over, at);
  }
  if (!over.is_continuous() && settle_hole(box.x)) return;
  box.floor = std::max(box.floor, over.value().outward().lo);
  if (lost && box.bits < WorkingPrecision::high) {
    box.bits = WorkingPrecision::above(box.bits);
    return push(box);
  }

  // Near 0 no width is relatively small, so the search there has a budget of its own.
  const bool at_zero = abs(box.x) < 0x1p-70 * scale_;
  const bool zero_is_spent =
      at_zero && (++boxes_at_zero_ > 1500 || abs(box.x) < smallest_normal * eps);
  // A list may lose nothing in a sliver wider than the doubles beside 0.
  if (zero_is_spent && !is_for_optimum() && !(abs(box.x) < smallest_normal)) return leave_open(box);
  const bool sliver = is_narrower(box.x, is_for_optimum() || over.is_smooth() ? 130 : 70);
  if (zero_is_spent || sliver || (box.x.is_bounded() && !splits)) {
    return findings.push_back({zero_is_spent ? intersection(hull(box.x, 0.0), domain) : box.x,
                               over.is_smooth() ? Kind::possible : Kind::rough});
  }
  if (lost && box.x.width() < 1e-8 * std::max(scale_, nearest_to_zero(box.x.outward()))) {
    return findings.push_back({box.x, Kind::possible});
  }
  if (lost || !splits) return leave_open(box);
  split(box, cut, over);
}

bool BoxSearch::is_settled_tail(const Interval& x) {
  const std::optional<TailBounds> tail = x.is_bounded() ? std::nullopt : f.over_tail(x);
  if (!tail) return false;
  if (!is_for_optimum()) return (level_ == 0 ? tail->sign : tail->slope_sign) != 0;
  const bool rises_outward = tail->slope_sign == x.sign();
  return rises_outward || ceiling < tail->value || (tail->sign > 0 && ceiling <= 0.0);
}

/// Close to a hole such as that of sin(x)/x, cancellation defeats every other test.
bool BoxSearch::settle_hole(const Interval& x) {
  if (!(x.width() < 0x1p-4 * scale_) || x.width() < 0x1p-24 * scale_) return false;
  const std::optional<Patched> patched = f.over_hole(x);
  if (!patched || patched->box.is_undefined()) return false;
  const Enclosure& over = patched->box;
  // Whatever holds around the hole, f itself may have any value there.
  bool settled = is_ruled_out(over, x);
  if (settled && f.over(patched->hole, 0).is_undefined()) return true;
  // By Taylor's theorem the sought derivative is then zero at the hole alone.
  for (std::size_t k = level_;
       over.is_smooth() && k < over.series.order && patched->point.series[k].is_zero(); ++k) {
    settled = settled || !over.series[k + 1].holds_zero();
  }
  if (settled) findings.push_back({patched->hole, Kind::rough});
  return settled;
}

/// True if a smaller box would tell no more at this precision.
bool BoxSearch::is_lost_in_rounding(const Enclosure& over, const Enclosure& at) const {
  if (!over.is_smooth() || !at.series[level_].holds_zero()) return false;
  if (over.series[level_].width() <= at.series[level_].width() * 4.0) return true;
  for (std::size_t k = level_; k < over.series.order; ++k) {
    if (!at.series[k].holds_zero()) return false;
  }
  return over.series.order > 2;
}

bool BoxSearch::isolate(const Box& box, const Enclosure& over) {
  if (!over.is_smooth() || !box.x.is_bounded()) return false;
  const std::size_t highest = over.series.order > 2 ? over.series.order : level_ + 1;
  std::size_t top = level_ + 1;
  while (top <= highest && over.series[top].holds_zero()) ++top;
  // Newton's method and its midpoints are of little use across many magnitudes.
  const Range range = box.x.outward();
  if (top > highest || farthest_from_zero(range) > 1e9 * std::max(nearest_to_zero(range), 1.0))
    return false;
  for (int bits = box.bits;; bits = WorkingPrecision::above(bits)) {
    const WorkingPrecision precision(bits);
    const std::vector<Finding> zeros = isolate_zeros(f, box.x, level_, top);
    const bool sharp = std::all_of(zeros.begin(), zeros.end(), [](const Finding& zero) {
      return zero.kind == Kind::unique && is_narrower(zero.where, 54);
    });
    if (!sharp && bits < WorkingPrecision::high) continue;
    for (const Finding& zero : zeros) {
      findings.push_back(zero);
      if (is_for_optimum() && domain.holds(zero.where))
        offer(f.over(zero.where.lower(), 0), zero.where);
    }
    return true;
  }
}

/// A little off centre, so that round numbers, where roots tend to be, seldom fall on a cut.
Interval BoxSearch::split_point(const Interval& x) const {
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

void BoxSearch::split(const Box& box, const Interval& at, const Enclosure& over) {
  const int effort = over.is_smooth() ? box.effort + 1 : 0;
  for (const Interval& half : {hull(box.x.lower(), at), hull(at, box.x.upper())}) {
    // The widest go first, so that a budget leaves only small regions open. Width is discounted
    // far from 0, where an endless domain would take all the effort.
    const Range range = half.outward();
    const double spread = is_bounded(range)
                              ? width(range) / (1 + 1e-4 * farthest_from_zero(range)) /
                                    (1 + 1e-4 * nearest_to_zero(range))
                              : infinity;
    const double priority = is_for_optimum() ? box.floor : -spread;
    push({half, priority, box.floor, box.bits, effort});
  }
}

ProofRow BoxSearch::progress() const {
  ProofRow row{boxes, std::ssize(queue_), std::ssize(findings), 0, {}};
  double floor = ceiling.outward().lo;
  for (const Box& box : queue_) {
    row.open_width += width(box.x.outward());
    floor = std::min(floor, box.floor);
  }
  if (is_for_optimum()) {
    const double sign = orientation(task.goal);
    row.bound = spanning(sign * floor, sign * ceiling.outward().hi);
  }
  return row;
}

}  // namespace nadir
