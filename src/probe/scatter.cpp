// Third differences of closely spaced values are all noise: Moré and Wild, "Estimating
// computational noise", SIAM Journal on Scientific Computing 33 (2011).
#include "probe/scatter.hpp"

#include "base/chance.hpp"

namespace nadir {

double scatter_near(Experiment& experiment, const Chart& chart, const Observation& at, double reach,
                    const std::function<double(const Observation&)>& value_of) {
  constexpr int count = 5;
  constexpr double squared_weights = 20;
  Chance chance(experiment.history().size());
  Vector step(chart.size());
  for (std::size_t i = 0; i < step.size(); ++i) {
    const Range room = chart.room(at.x, i);
    step[i] = chance.between(0.5, 1) * reach / count * (room.hi > -room.lo ? 1 : -1);
  }
  std::vector<Vector> points = {at.x};
  for (int k = 1; k <= count; ++k) points.push_back(chart.point(at.x, scaled(k, step)));
  experiment.run_all(points);
  Vector values;
  for (const Vector& x : points) values.push_back(value_of(experiment.at(x)));
  const auto size_of_differences = [&values] {
    Vector finite;
    for (std::size_t k = 0; k + 1 < values.size(); ++k) values[k] = values[k + 1] - values[k];
    values.pop_back();
    std::ranges::copy_if(values, std::back_inserter(finite),
                         [](double x) { return std::isfinite(x); });
    return length(finite) / std::sqrt(static_cast<double>(finite.size()));
  };
  size_of_differences();
  const double second = size_of_differences();
  const double third = size_of_differences();
  // Each differencing nearly doubles noise, and shrinks what is smooth.
  return third > second ? third / std::sqrt(squared_weights) : 0;
}

}  // namespace nadir
