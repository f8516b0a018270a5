#pragma once

#include <optional>
#include <vector>

#include "solve/minima/models.hpp"

namespace nadir {

/// The default minimiser, from values alone. It keeps several models of f, and steps to the
/// vertex of whichever predicted the last value best. Golden section is the safeguard.
class ModelSearch {
 public:
  /// Takes over the points that the run already has in `interval`.
  ModelSearch(Run& run, Range interval);

  /// Finds a finite value that differs from another. False if there seems to be none.
  bool find_a_slope();
  /// Narrows to the tolerance, or until values tell no more. With `hand_over`, stops as soon as a
  /// model of a smooth formula has settled, since f' then does better.
  void narrow(bool hand_over);

  [[nodiscard]] double best() const { return points_[best_].x; }
  /// The nearest distinctly higher points, or the ends of the interval.
  [[nodiscard]] Range walls() const { return walls_; }

 private:
  struct Proposal {
    double x;
    Step step;
  };

  /// What lies on one side of the best point.
  struct Side {
    double level_reach = 0;  ///< How far f is known to be level.
    double rise = 0;         ///< To the wall.
    bool has_a_wall = false, is_undefined = false;
    mutable std::optional<double> resolution = {};
  };

  [[nodiscard]] const Side& on(int side) const { return sides_[side > 0 ? 1 : 0]; }
  void add(Point point);
  void survey();
  void visit(Proposal proposal);
  void refit();
  [[nodiscard]] double level_reach(int side) const { return on(side).level_reach; }
  [[nodiscard]] std::array<const Point*, 2> higher_points(int side) const;
  [[nodiscard]] double resolution_seen_from(int side) const;
  [[nodiscard]] double resolution(int side) const;
  [[nodiscard]] double clear_rise() const { return 3 * run_.noise_in(points_[best_].y); }
  [[nodiscard]] bool is_unresolved(int side, double distance) const;
  [[nodiscard]] bool is_closed(int side) const;
  [[nodiscard]] Proposal closing_probe(int side) const;
  [[nodiscard]] Proposal section(int side) const;
  [[nodiscard]] int longer_side() const;
  [[nodiscard]] std::optional<double> between_twins() const;
  Proposal propose();

  Run& run_;
  Range interval_, walls_;
  bool is_smooth_;  ///< f is a formula in one piece. At a kink, its slope could only be bisected.
  std::array<Side, 2> sides_;
  std::vector<Point> points_;  ///< In order of x; an undefined value is infinite.
  std::size_t best_ = 0;
  ValleyModels models_;
  std::optional<ValleyModels::Vertex> vertex_;
  double step_ = infinity, step_before_ = infinity;
  int sections_ = 0;
};

}  // namespace nadir
