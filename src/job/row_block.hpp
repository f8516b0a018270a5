// `safe-newton` on many rows of a sweep at once. A row that it solves has just what a single run
// would give without labels. Any other is left to that run.
#pragma once

#include "formula/tape/close_encloser.hpp"
#include "formula/tape/jet_lanes.hpp"
#include "job/job.hpp"
#include "solve/roots/safe_newton.hpp"
#include "verify/first_look.hpp"

namespace nadir {

class RowBlock {
 public:
  static constexpr std::size_t capacity = 128;

  /// Whatever its method, could the job's rows be solved so?
  [[nodiscard]] static bool suits(const Job& job);
  /// The job must suit it, and outlive it.
  explicit RowBlock(const Job& job);

  /// Makes the row that the job now has the one at this place.
  void take(std::size_t place);
  /// Solves those that were taken since the last call.
  void solve();
  /// Null if that row needs a run of its own. It lasts until the next call.
  const Outcome* outcome(std::size_t place);

 private:
  /// Two rows, which go through the same instructions. One that has ended keeps its numbers.
  struct Pair {
    PairTruth is_searching = {}, is_proposed = {};
    DoublePair domain_lo = {}, domain_hi = {}, absolute = {}, relative = {};
    DoublePair surely_open = {};  ///< A wider bracket is not done, and has not closed in on 0.
    DoublePair lo = {}, hi = {}, y_lo = {}, y_hi = {};  ///< y is what is to be 0.
    DoublePair x = {}, fx = {}, steps = {};
    SafeNewtonRule<DoublePair> rule{lo, hi};

    void begin();
    void step(DoublePair f, DoublePair y, DoublePair slope);
    /// For row `i` of the two.
    [[nodiscard]] Tolerance tolerance(std::size_t i) const { return {absolute[i], relative[i]}; }
  };

  void search();
  void test_proposals(std::size_t group);
  [[nodiscard]] FirstLook look_at(std::size_t place) const;
  /// At a point of each active pair.
  template <class PointOf>
  void evaluate(PointOf point_of);
  [[nodiscard]] DoublePair result(std::size_t derivative, std::size_t k);

  const Job& job_;
  const std::size_t level_;  ///< Which derivative is to be 0.
  JetLanes jets_;
  std::vector<CloseEncloserOf<rows_enclosed_at_once>> close_;  ///< One for each so many rows.
  std::vector<Pair> pairs_;
  std::vector<std::size_t> active_;  ///< The pairs that are searching.
  std::size_t gathered_ = 0;         ///< How many were, when `jets_` was last given the constants.
  std::vector<double> constants_;    ///< For each that `jets_` needs, a value in each row.
  std::vector<Ball> parameters_;     ///< Of the row that is being taken.
  std::array<std::optional<FirstTest::Passed>, capacity> tests_;
  Outcome outcome_;
};

}  // namespace nadir
