#include "solve/fit/plainest.hpp"

#include <numbers>

namespace nadir {
namespace {

/// Other values that may give the same curve: a phase within one turn, and a frequency or a period
/// without the aliasing of rows that are exactly `gap` apart. This serves any periodic function.
Vector aliases_of(double x, double gap) {
  constexpr double turn = 2 * std::numbers::pi;
  return {std::remainder(x, turn), std::remainder(x, turn / gap), std::remainder(x, 1 / gap),
          1 / std::remainder(1 / x, 1 / gap)};
}

/// The least distance between two values of the first predictor.
double least_gap(const FitProblem& problem, const DataTable& data) {
  Vector values = problem.predictors.empty() ? Vector() : data.columns[problem.predictors[0]];
  std::ranges::sort(values);
  double gap = infinity;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] > values[i - 1]) gap = std::min(gap, values[i] - values[i - 1]);
  }
  return gap;
}

Iterate without_turns(ProjectedDescent& descent, Iterate best,
                      const std::vector<std::size_t>& sought, const FitProblem& problem,
                      double gap) {
  for (const std::size_t j : sought) {
    for (const double alias : aliases_of(best.x[j], gap)) {
      if (!std::isfinite(alias) || alias == best.x[j]) continue;
      const Iterate other =
          descent.settle(descent.at(with_components(best.x, std::array{j}, std::array{alias})), 2);
      // The rounding of a huge phase moves the curve, and may by chance fit a little better.
      const double stiffness = descent.stiffness(best);
      if ((fits_as_well(other.size(), best.size(), problem) ||
           other.size() <= best.size() + 8 * eps * stiffness) &&
          descent.stiffness(other) < stiffness)
        best = other;
    }
  }
  return best;
}

/// For each parameter, the change that turns a wave upside down; 0 unless it is a phase.
Vector half_turns_of(const Anatomy& anatomy, const Vector& x) {
  Vector halves(x.size());
  for (const Wave& wave : anatomy.waves()) {
    for (const std::size_t j : wave.phases) halves[j] = anatomy.period(wave, j, x) / 2;
  }
  return halves;
}

Iterate without_signs(ProjectedDescent& descent, Iterate best,
                      const std::vector<std::size_t>& sought, const FitProblem& problem,
                      const Vector& half_turns) {
  // A negative phase is the least odd.
  const auto oddness = [&](const Iterate& point) {
    int sum = 0;
    for (std::size_t j = 0; j < point.x.size(); ++j) {
      if (point.x[j] < 0) sum += half_turns[j] == 0 ? 2 : 1;
    }
    return sum;
  };
  const auto try_point = [&](const Vector& x) {
    const Iterate other = descent.at(x);
    if (fits_as_well(other.size(), best.size(), problem) && oddness(other) < oddness(best))
      best = other;
  };
  const auto try_turning = [&](Vector x, std::size_t j, double halves) {
    x[j] += halves * half_turns[j];
    if (half_turns[j] != 0) try_point(x);
  };
  for (const std::size_t j : sought) {
    for (std::size_t k = 0; k < sought.size() && best.x[j] < 0; ++k) {
      Vector x = best.x;
      x[j] = -x[j];
      if (sought[k] != j) x[sought[k]] = -x[sought[k]];
      try_point(x);
      try_turning(x, sought[k], 1);
    }
  }
  for (const std::size_t j : sought) {
    for (const double halves : {-1, 1, 2}) try_turning(best.x, j, halves);
  }
  return best;
}

}  // namespace

Iterate plainest(ProjectedDescent& descent, Iterate best, const std::vector<std::size_t>& sought,
                 const Anatomy& anatomy, const FitProblem& problem, const DataTable& data) {
  best = without_turns(descent, best, sought, problem, least_gap(problem, data));
  return without_signs(descent, best, sought, problem, half_turns_of(anatomy, best.x));
}

}  // namespace nadir
