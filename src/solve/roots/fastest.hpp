#pragma once

#include <array>

#include "solve/roots/bracket.hpp"
#include "solve/roots/root_fits.hpp"

namespace nadir::roots {

/// The default root method. Each step interpolates through the nearest points if the fits of
/// successive orders agree, fits a power law if f looks like a multiple root, and otherwise splits
/// the bracket: by magnitude if it spans many, and ever nearer to an end that does not move.
class Fastest {
 public:
  explicit Fastest(const Bracket& bracket);
  Step step(Bracket& bracket);

 private:
  struct Proposal {
    double x;
    Step step;
  };

  std::optional<Proposal> interpolate(const Bracket& bracket);
  /// The ends and former ends with distinct values, nearest to the best first. Returns how many.
  std::size_t gather(const Bracket& bracket, std::array<Point, most_fit_points>& points) const;
  Proposal split(const Bracket& bracket);
  [[nodiscard]] std::optional<Proposal> keep_guarantee(const Bracket& bracket) const;

  Ring<Point, most_fit_points - 2> former_ends_;
  double first_half_width_;
  double step_ = infinity, step_before_ = infinity;
  int probes_ = 0;
  int moving_side_ = 0;  ///< The end that the last splits have moved, `run_` times in a row.
  int run_ = 0;
  bool on_plateau_ = false;
  std::optional<double>
      power_started_from_;        ///< The best |f| before it, if the last step was a power fit.
  std::optional<double> anchor_;  ///< A former end that the root has proved to be close to.
};

}  // namespace nadir::roots
