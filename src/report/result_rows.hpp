// A result as flat rows: one, or for a proof or `eval` one for each point.
#pragma once

#include <functional>

#include "job/job.hpp"
#include "report/cell.hpp"

namespace nadir {

struct ResultView {
  const Job& job;
  const Outcome& outcome;
  std::size_t entry = 0;

  [[nodiscard]] const Summary& summary() const { return summary_of(outcome); }
  [[nodiscard]] std::string message() const { return summary().message(job.voice()); }
  /// The entry's point; empty if there is none.
  [[nodiscard]] std::span<const double> x() const;
  [[nodiscard]] double fx() const;
};

/// At least one, so that a result without points still has its row.
std::size_t entry_count(const Outcome& outcome);

struct ResultColumn {
  Column column;
  std::function<Cell(const ResultView&)> cell;
  bool is_label = false;  ///< Needs `Labels::with`.
};

/// The columns of this job's results; for null, those that the rows of a batch share.
std::vector<ResultColumn> result_columns(const Job* job);

/// The digits of `--precision`, zeros at the end included.
std::string all_digits_of(const Job& job, const Big& x);

}  // namespace nadir
