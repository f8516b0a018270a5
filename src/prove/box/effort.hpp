// How a search over a box spends its work, and when that has run out.
#pragma once

#include <functional>

#include "certify/narrowers.hpp"
#include "problem/trace.hpp"

namespace nadir {

class Effort {
 public:
  /// The narrowers are tried in this order. They, the task and the requirements must outlive it.
  Effort(const BoxTask& task, const Requirements& requirements,
         const std::vector<Narrower*>& narrowers);

  /// Has `apply` try narrowers on a box, again while they gain much, but resting those that have
  /// lately gained little. `apply` gives true if it has settled the box, as this does.
  bool narrow(const Box& box, const std::function<bool(Narrower&)>& apply);

  /// Why the search must stop, if it must. `evaluations` are those apart from the requirements'.
  [[nodiscard]] std::optional<Verdict> exhausted(const Evaluations& evaluations) const;
  /// Gives an observer, if there is one, a row of the trace at the start and then ever more seldom,
  /// and one for the line of progress every fraction of a second.
  void report(Observer* observer, const std::function<ProofRow()>& progress);
  /// In operations on intervals, or what takes as long.
  [[nodiscard]] double work() const;

  std::int64_t cells = 0;
  double other_work = 0;  ///< Beside that of the requirements.

 private:
  struct Tool {
    Narrower* narrower;
    std::int64_t failures = 0;  ///< In a row.
    std::int64_t wakes_at = 0;
  };

  [[nodiscard]] bool is_out_of_work() const;

  const BoxTask& task_;
  const Requirements& requirements_;
  std::vector<Tool> tools_;
  std::int64_t next_milestone_ = 0;
  double next_report_ = 0;
};

}  // namespace nadir
