// Quadratic models of a black box's outputs, from the runs so far.
#pragma once

#include "problem/experiment.hpp"

namespace nadir {

class Surrogate {
 public:
  Surrogate(const Experiment& experiment, const Chart& chart)
      : experiment_(experiment), chart_(chart) {}

  /// Models of f and of each relation, in steps of the chart from `centre`. The region is the image
  /// of the unit ball under `region`. `roughness` is the noise, as a share of f's change over it.
  std::vector<Quadric> fit(const Observation& centre, const Matrix& region, double radius,
                           double roughness);

  /// For Hessians that were fitted to noise.
  void forget() { hessians_.clear(); }

  /// Where the runs near the centre leave a slope unknown: that direction in the ball.
  [[nodiscard]] std::optional<Vector> blind_direction(const Observation& centre,
                                                      const Matrix& region) const;

 private:
  struct Neighbour {
    const Observation* run;
    Vector place;  ///< In the ball's coordinates.
    double distance;
  };

  [[nodiscard]] std::vector<Neighbour> neighbours(const Observation& centre, const Matrix& to_ball,
                                                  double roughness) const;

  const Experiment& experiment_;
  const Chart& chart_;
  std::vector<Matrix> hessians_;  ///< Of each output, from the last fit.
};

}  // namespace nadir
