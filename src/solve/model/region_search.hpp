// A trust region on quadratic models of the runs so far: Conn, Scheinberg and Vicente, Introduction
// to Derivative-Free Optimization (2009), chapter 10.
#pragma once

#include "solve/model/noise_watch.hpp"
#include "solve/model/plan.hpp"
#include "solve/model/ranking.hpp"
#include "solve/model/surrogate.hpp"

namespace nadir {

/// Told of each new best run, with the kind of step that found it.
using OnBest = std::function<void(const Observation&, std::string_view kind)>;

struct RegionEnding {
  Verdict verdict;
  std::vector<Hold> holds = {};
  double noise = 0;  ///< Beyond rounding.
};

/// Over the free variables of one chart.
class RegionSearch {
 public:
  RegionSearch(Experiment& experiment, Chart chart, Ranking& ranking, OnBest on_best);

  /// Goes on until the check accepts a point or nothing more can be gained. With free whole numbers
  /// it claims nothing, and ends when its region is finer than they are. So it does too once it
  /// shows that it cannot get under `to_beat`.
  RegionEnding search(const Vector& start, double to_beat = infinity);

  /// Null if every run has failed.
  [[nodiscard]] const Observation* best() const { return centre_; }

 private:
  std::optional<Verdict> begin(const Vector& start);
  void probe_axes();
  [[nodiscard]] bool has_varied() const;
  std::optional<RegionEnding> step(double to_beat);

  bool has_found_noise(double reach);
  [[nodiscard]] double change_over(const Matrix& ball) const;
  void mend_or_shrink();
  void reshape(const Matrix& hessian);
  std::optional<RegionEnding> check(const Plan& plan, bool is_last);
  [[nodiscard]] std::vector<Vector> companions(const Vector& step);
  /// Runs the points, and moves the centre to the best of all.
  void run(std::span<const Vector> points, std::string_view kind);
  void recentre(std::string_view kind);
  [[nodiscard]] Matrix region() const;
  [[nodiscard]] Vector foreseen(const Vector& step) const;
  void note_miss(const Observation& from, const Observation& to);

  Experiment& experiment_;
  Chart chart_;
  Ranking& ranking_;
  OnBest on_best_;
  Surrogate surrogate_;
  NoiseWatch watch_;
  const Observation* centre_ = nullptr;
  std::vector<Quadric> models_;  ///< Around the centre at the last step.
  Matrix shape_;
  double radius_, noise_ = 0;
  double checked_radius_ = infinity;
  int idle_checks_ = 0, failures_ = 0;
  std::size_t turn_ = 0;
};

}  // namespace nadir
