#include "batch/profile.hpp"

#include <algorithm>
#include <limits>
#include <unordered_set>

namespace nadir {

void Profile::add(const MethodRun& run) {
  const auto method = static_cast<std::size_t>(
      std::find_if(totals_.begin(), totals_.end(),
                   [&](const Totals& one) { return one.method == run.method; }) -
      totals_.begin());
  if (method == totals_.size()) totals_.push_back({run.method});
  Totals& totals = totals_[method];
  totals.evaluations += run.evaluations;
  std::int64_t& fewest =
      fewest_.try_emplace(run.problem, std::numeric_limits<std::int64_t>::max()).first->second;
  if (run.solved) {
    totals.solved.push_back({run.problem, run.evaluations});
    fewest = std::min(fewest, run.evaluations);
  } else {
    ++totals.failed;
  }
}

Columns Profile::columns() {
  return {{"method", Look::text},
          {"solved", Look::count},
          {"failed", Look::count},
          {"evaluations", Look::count},
          {"best", Look::count}};
}

std::vector<Row> Profile::rows() const {
  const auto is_best = [this](Solved one) { return one.evaluations == fewest_.at(one.problem); };
  std::vector<Row> rows;
  for (const Totals& totals : totals_) {
    const std::int64_t solved = std::ssize(totals.solved);
    const std::int64_t best = std::ranges::count_if(totals.solved, is_best);
    rows.push_back({totals.method, solved, totals.failed, totals.evaluations, best});
  }
  return rows;
}

std::vector<Profile::Ratios> Profile::ratios() const {
  // A proof alone can solve a problem, with no evaluation.
  const auto cost = [](std::int64_t evaluations) {
    return std::max(1.0, static_cast<double>(evaluations));
  };
  std::vector<Ratios> all;
  for (const Totals& totals : totals_) {
    std::vector<double> values;
    std::unordered_set<std::size_t> seen;
    for (const Solved& one : totals.solved) {
      if (seen.insert(one.problem).second)
        values.push_back(cost(one.evaluations) / cost(fewest_.at(one.problem)));
    }
    std::ranges::sort(values);
    all.push_back({totals.method, std::move(values)});
  }
  return all;
}

}  // namespace nadir
