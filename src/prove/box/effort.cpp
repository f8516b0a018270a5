#include "prove/box/effort.hpp"

#include "base/limits.hpp"
#include "prove/summary.hpp"
#include "result/deadline.hpp"

namespace nadir {
namespace {

/// What a cell costs beside its formulas.
constexpr double cell_overhead = 600;
/// Gains are in halvings of a side. A narrower that gains less than the first has failed, and a
/// pass that gains the second is followed by another. Three times more or less changes little.
constexpr double least_gain = 0.5, great_gain = 2;
constexpr int most_passes = 4;
/// A narrower sits out one cell for every so many failures in a row, up to a limit.
constexpr std::int64_t failures_for_a_rest = 4, longest_rest = 32;

/// How many halvings of a side would shrink the box as much.
double halvings_between(const Box& before, const Box& after) {
  constexpr double most_for_a_side = 2;
  double sum = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double ratio = side_length(before[i]) / side_length(after[i]);
    if (ratio > 1) sum += std::min(std::log2(ratio), most_for_a_side);
  }
  return sum;
}

}  // namespace

Effort::Effort(const BoxTask& task, const Requirements& requirements,
               const std::vector<Narrower*>& narrowers)
    : task_(task), requirements_(requirements) {
  for (Narrower* narrower : narrowers) tools_.push_back({narrower});
}

double Effort::work() const {
  return requirements_.work + other_work + cell_overhead * static_cast<double>(cells);
}

bool Effort::is_out_of_work() const {
  const Budget& budget = task_.budget;
  return !budget.iterations && !budget.seconds && !budget.evaluations && work() >= task_.work;
}

bool Effort::narrow(const Box& box, const std::function<bool(Narrower&)>& apply) {
  // Cuts alone never settle a side that has no end.
  const bool can_wait = is_bounded(box, requirements_.variables);
  Box before;
  for (int pass = 0; pass < most_passes; ++pass) {
    double gained = 0;
    for (Tool& tool : tools_) {
      if ((cells < tool.wakes_at && can_wait) || is_out_of_work()) continue;
      before = box;  // which `apply` changes
      const bool is_settled = apply(*tool.narrower);
      const double gain = is_settled ? infinity : halvings_between(before, box);
      tool.failures = gain >= least_gain ? 0 : tool.failures + (pass == 0 ? 1 : 0);
      // The first is cheap, and never rests.
      if (&tool != tools_.data())
        tool.wakes_at = cells + std::min(tool.failures / failures_for_a_rest, longest_rest);
      if (is_settled) return true;
      gained += gain;
    }
    if (gained < great_gain) break;
  }
  return false;
}

std::optional<Verdict> Effort::exhausted(const Evaluations& evaluations) const {
  if (Deadline::has_passed()) return out_of_time();
  const Budget& budget = task_.budget;

  if (cells < budget.iterations.value_or(limits::boxes) &&
      (!budget.evaluations || evaluations.f + requirements_.counts().f < *budget.evaluations) &&
      !is_out_of_work())
    return std::nullopt;
  return Verdict{Status::incomplete,
                 "stopped after {0} boxes; narrow <--in>, or give <--timeout> a time to go on for",
                 {static_cast<double>(cells)}};
}

void Effort::report(Observer* observer, const std::function<ProofRow()>& progress) {
  constexpr double reports_in_a_budget = 32;
  if (observer == nullptr) return;
  if (cells >= next_milestone_) {
    next_milestone_ = std::max<std::int64_t>(4 * next_milestone_, 1);
    observer->on(progress());
  }
  if (work() >= next_report_) {
    next_report_ = work() + default_work / reports_in_a_budget;
    observer->on_progress(progress());
  }
}

}  // namespace nadir
