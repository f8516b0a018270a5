// Branch and bound (Moore, Interval Analysis, 1966; Hansen, "Global optimization using interval
// analysis: the one-dimensional case", 1979).
#pragma once

#include "certify/interval_cover.hpp"
#include "prove/proof.hpp"

namespace nadir {

/// Cuts the domain until its cover has settled every piece, or the budget is spent.
class IntervalSearch {
 public:
  IntervalSearch(Examiner& examiner, const ProofTask& proof_task, Observer* observer);

  void run();

  Examiner& f;
  const ProofTask& task;
  IntervalCover cover;
  std::vector<Range> open;       ///< What the cover has left open, and what cannot be listed.
  double open_floor = infinity;  ///< The least that f can be there.
  std::optional<Verdict> cut_short;
  std::int64_t boxes = 0;

 private:
  struct Work {
    IntervalCover::Piece piece;
    double priority;  ///< The least goes first.
    int bits;
    int effort;  ///< How many of its ancestors in a row were smooth, yet unsettled.
  };

  [[nodiscard]] std::optional<Verdict> spent_budget() const;
  /// It moves from `work` only when nothing is left that could be stopped.
  void examine(Work& work);
  [[nodiscard]] bool is_lost_in_rounding(const Enclosure& over, const Enclosure& at) const;
  void split(Work work, const Interval& at, bool is_smooth);
  [[nodiscard]] Interval split_point(const Interval& x) const;
  void push(Work work);
  void leave_open(const IntervalCover::Piece& piece);
  [[nodiscard]] ProofRow progress() const;

  Observer* observer_;
  double scale_;  ///< Of the domain, up to 1.
  std::vector<Work> queue_;
  std::int64_t boxes_at_zero_ = 0;
};

}  // namespace nadir
