#include "batch/profile.hpp"

#include <algorithm>

namespace nadir {

void Profile::add(const MethodRun& run) {
  const auto method = static_cast<std::size_t>(
      std::find_if(totals_.begin(), totals_.end(),
                   [&](const Totals& one) { return one.method == run.method; }) -
      totals_.begin());
  if (method == totals_.size()) totals_.push_back({run.method});
  Totals& totals = totals_[method];
  ++(run.solved ? totals.solved : totals.failed);
  totals.evaluations += run.evaluations;
  if (!run.solved) return;
  Best& best = best_.try_emplace(run.problem, Best{run.evaluations, {}}).first->second;
  if (run.evaluations < best.evaluations) best = {run.evaluations, {}};
  if (run.evaluations == best.evaluations) best.methods.push_back(method);
}

Columns Profile::columns() {
  return {{"method", Look::text},
          {"solved", Look::count},
          {"failed", Look::count},
          {"evaluations", Look::count},
          {"best", Look::count}};
}

std::vector<Row> Profile::rows() const {
  std::vector<std::int64_t> times_best(totals_.size());
  for (const auto& [problem, best] : best_) {
    for (const std::size_t method : best.methods) ++times_best[method];
  }
  std::vector<Row> rows;
  for (const Totals& totals : totals_) {
    rows.push_back(
        {totals.method, totals.solved, totals.failed, totals.evaluations, times_best[rows.size()]});
  }
  return rows;
}

}  // namespace nadir
