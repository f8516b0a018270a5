// Each fit changes the last Hessian as little as it can: Powell, "Least Frobenius norm updating of
// quadratic models that satisfy interpolation conditions", Mathematical Programming 100 (2004).
// Here a run need not be met exactly. It is allowed the cubic and higher terms that its distance
// makes likely, so that the fit can use all the nearby history.
#include "solve/model/surrogate.hpp"

#include "linear/symmetric.hpp"

namespace nadir {

std::vector<Surrogate::Neighbour> Surrogate::neighbours(const Observation& centre,
                                                        const Matrix& to_ball,
                                                        double roughness) const {
  std::vector<Neighbour> all;
  for (const Observation& run : experiment_.history()) {
    if (run.has_failed || &run == &centre || !chart_.holds(run.x)) continue;
    Vector place = to_ball * chart_.between(centre.x, run.x);
    const double distance = length(place);
    // A run so near that it differs by noise alone would only crowd out the others.
    if (distance > roughness && std::isfinite(std::pow(distance, 8)))
      all.push_back({&run, std::move(place), distance});
  }

  return all;
}

std::vector<Quadric> Surrogate::fit(const Observation& centre, const Matrix& region, double radius,
                                    double roughness) {
  const std::size_t n = chart_.size();
  const std::size_t outputs = centre.outputs.size();
  hessians_.resize(outputs, Matrix(n, n));
  const Matrix to_ball = inverse(region);
  std::vector<Neighbour> near = neighbours(centre, to_ball, roughness);
  std::ranges::stable_sort(near, {}, &Neighbour::distance);
  // A quarter more than a quadratic has coefficients. Keeping more took more runs.
  const std::size_t m = std::min(near.size(), 5 * (n + 1) * (n + 2) / 8);

  // The covariance of the runs, if the Hessian's change has the size 1. Cubic terms have the size
  // `cubic`, which falls with the region, and what is beyond them is each run's own error.
  const double cubic = 0.1 * std::sqrt(std::min(radius, 0.1));
  Matrix covariance(m, m);
  Matrix sides(m, n + outputs);
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double overlap = dot(near[i].place, near[j].place);
      covariance(i, j) = covariance(j, i) = square(overlap) * (0.25 + square(cubic) * overlap / 6);
    }
    const double d = near[i].distance;
    covariance(i, i) +=
        square(cubic) * (0.02 * std::pow(d, 6) + 1e-3 * square(cubic * std::pow(d, 4)) + 1e-8) +
        square(roughness);
    for (std::size_t j = 0; j < n; ++j) sides(i, j) = near[i].place[j];
  }
  for (std::size_t k = 0; k < outputs; ++k) {
    const Quadric last{centre.outputs[k], Vector(n), transformed(hessians_[k], region)};
    for (std::size_t i = 0; i < m; ++i)
      sides(i, n + k) = (near[i].run->outputs[k] - last.value) - last.change(near[i].place);
  }
  Vector units;
  for (std::size_t i = 0; i < m; ++i) units.push_back(1 / std::sqrt(covariance(i, i)));
  covariance.scale_rows(units);
  covariance.scale_columns(units);
  sides.scale_rows(units);

  const Matrix weighted = solve_semidefinite(covariance, sides);
  const Matrix moments = sides.transposed() * weighted;
  const LeastSquares slopes_from(submatrix(moments, first_places(n)), 1e-14);
  std::vector<Quadric> models;
  for (std::size_t k = 0; k < outputs; ++k) {
    Vector slopes = slopes_from.solve(picked(moments.column(n + k), first_places(n)));
    Vector pulls = weighted.column(n + k);
    for (std::size_t j = 0; j < n; ++j) pulls = moved(pulls, -slopes[j], weighted.column(j));
    Matrix change(n, n);
    for (std::size_t i = 0; i < m; ++i)
      add_symmetric_product(change, scaled(pulls[i] * units[i] / 4, near[i].place), near[i].place);
    hessians_[k] = moved(hessians_[k], 1, transformed(change, to_ball));
    if (!all_finite(hessians_[k].entries) || !all_finite(slopes)) {
      hessians_[k] = Matrix(n, n);
      slopes.assign(n, 0);
    }
    models.push_back({centre.outputs[k], to_ball.transposed() * slopes, hessians_[k]});
  }
  return experiment_.composed(centre, chart_, models);
}

std::optional<Vector> Surrogate::blind_direction(const Observation& centre,
                                                 const Matrix& region) const {
  // Runs within this many radii count, and must reach this share of one in every direction.
  constexpr double nearby = 3;
  constexpr double least_reach = 0.1;
  Matrix spread(chart_.size(), chart_.size());
  for (const Neighbour& one : neighbours(centre, inverse(region), 0)) {
    if (one.distance <= nearby) add_symmetric_product(spread, scaled(0.5, one.place), one.place);
  }
  const Axis narrowest = eigen_axes(spread).front();
  return narrowest.curvature < square(least_reach) ? std::optional(narrowest.direction)
                                                   : std::nullopt;
}

}  // namespace nadir
