// Branch and bound in several variables (Hansen and Walster, Global Optimization Using Interval
// Analysis, 2004).
#pragma once

#include "base/interrupt.hpp"
#include "formula/tape/box_tape.hpp"
#include "prove/box/zeros.hpp"

namespace nadir {

/// Covers the domain with the regions of proved zeros, crumbs, open cells, and cells proved to hold
/// no solution.
class CellSearch {
 public:
  struct Cell {
    Box box;
    BoxFace face = {};
    /// The faces of the domain that another cell answers for, so that here only a zero of the
    /// gradient counts.
    BoxFace ceded = {};
    double floor = -infinity;  ///< Of f as it is minimised.
    double size = 1;           ///< Its longest side, as a share of the domain's.
    double retry_size = 1;     ///< Krawczyk's operator is next tried below this.
    Regularity regularity = Regularity::smooth;
  };

  CellSearch(const BoxTask& box_task, Observer* observer);
  void run();

  [[nodiscard]] bool is_for_optimum() const { return task.claim == Claim::optimum; }
  /// True if all of it is surely in the domain. A variable on its face is, wherever that lies.
  [[nodiscard]] bool is_inside(const Box& box, const BoxFace& face) const;

  const BoxTask& task;
  const double sign;
  Box domain;
  Evaluations counts;
  BoxZeros zeros;
  std::vector<Cell> crumbs;  ///< Unsettled, and too small to be worth dividing.
  std::vector<Cell> queue;   ///< What is left when the search is cut short.
  std::optional<Verdict> cut_short;
  std::int64_t cells = 0;
  double ceiling = infinity;  ///< The minimum is no higher.
  Vector ceiling_x;

 private:
  [[nodiscard]] std::optional<Verdict> spent_budget() const;
  [[nodiscard]] ProofRow progress() const;
  void push(Cell cell);
  void examine(Cell cell);

  enum class Finding { nothing, changed, unsettled };
  Finding bound_system(Cell& cell);
  Finding bound_slopes(Cell& cell);
  Finding bound_value(Cell& cell);
  Finding follow_slopes(Cell& cell);
  BoxTape::Value value_over(const Box& box, bool with_slopes);
  FastInterval offer(const Box& point, const BoxFace& face);
  void descend_from(Vector x);

  bool settle(Cell& cell);
  void cede_faces(Cell& cell);
  void measure(Cell& cell) const;
  [[nodiscard]] bool is_divisible(FastInterval side, std::size_t i) const;
  void divide(Cell cell);
  void leave_crumb(Cell cell);

  Observer* observer_;
  Deadline deadline_;
  std::vector<BoxTape> tapes_;  ///< Of f, or of each equation.
  std::int64_t most_cells_;
  Box gradient_;
  Vector spread_;          ///< How much each variable moves the formulas over the last cell.
  bool is_level_ = false;  ///< f varies by no more than rounding over the last cell.
};

}  // namespace nadir
