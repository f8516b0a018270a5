// Branch and bound (Moore, Interval Analysis, 1966; Hansen, "Global optimization using interval
// analysis: the one-dimensional case", 1979).
#pragma once

#include <optional>
#include <vector>

#include "base/interrupt.hpp"
#include "prove/examiner.hpp"
#include "prove/finding.hpp"
#include "prove/proof.hpp"

namespace nadir {

/// Covers the domain with findings, open boxes, and boxes proved to hold no solution.
class BoxSearch {
 public:
  BoxSearch(BoxExaminer& examiner, const ProofTask& proof_task, Observer* observer);

  void run();

  /// Lowers the bound on the minimum to a value that f is known to take near `x`.
  void offer(const Enclosure& value, const Interval& x);
  /// The derivative whose zeros are sought: f for roots, f' otherwise.
  [[nodiscard]] std::size_t level() const { return level_; }
  [[nodiscard]] bool is_for_optimum() const { return task.claim == Claim::optimum; }

  BoxExaminer& f;
  const ProofTask& task;
  const Interval domain;

  std::vector<Finding> findings;
  std::vector<Range> open;
  double open_floor = infinity;  ///< The least that f can be in the open boxes.
  std::optional<Verdict> cut_short;
  std::int64_t boxes = 0;
  Interval ceiling = infinity;  ///< The minimum is no higher.
  double ceiling_x = not_a_number;

 private:
  struct Box {
    Interval x;
    double priority;  ///< The least goes first.
    double floor;     ///< Of f over the box.
    int bits;
    int effort;  ///< How many of its ancestors in a row were smooth, yet unsettled.
  };

  [[nodiscard]] std::optional<Verdict> spent_budget() const;
  void examine(Box box);
  [[nodiscard]] bool is_ruled_out(const Enclosure& over, const Interval& x) const;
  bool is_settled_tail(const Interval& x);
  bool settle_hole(const Interval& x);
  bool isolate(const Box& box, const Enclosure& over);
  [[nodiscard]] bool is_lost_in_rounding(const Enclosure& over, const Enclosure& at) const;
  void split(const Box& box, const Interval& at, const Enclosure& over);
  [[nodiscard]] Interval split_point(const Interval& x) const;
  void push(const Box& box);
  void leave_open(const Box& box);
  [[nodiscard]] ProofRow progress() const;

  Observer* observer_;
  std::size_t level_;
  double scale_;  ///< Of the domain, up to 1.
  std::vector<Box> queue_;
  std::int64_t boxes_at_zero_ = 0;
  Deadline deadline_;
};

}  // namespace nadir
