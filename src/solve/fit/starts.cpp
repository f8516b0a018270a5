// A nonlinear parameter is most often a place on an axis, a width, a rate, a frequency or a plain
// number. So values of each such kind are drawn from the spread of the columns, one parameter at a
// time, and the best are followed downhill.
#include <numbers>

#include "base/chance.hpp"
#include "solve/fit/projection.hpp"

namespace nadir {
namespace {

/// Each round draws this many values for each parameter, and then takes at most so many steps.
constexpr int draws_per_parameter = 60, round_steps = 40;
constexpr int least_rounds = 6, rounds_per_parameter = 14;
/// The search ends early once so many fresh rounds have reached the best.
constexpr int enough_agreement = 5;
constexpr double round_gain = 1e-7;
/// Two fits are alike within this share of their residuals, or this share of the observations.
constexpr double same_fit = 1e-5, exact_fit = 1e-12;

class Guesser {
 public:
  Guesser(const FitProblem& problem, const DataTable& data, const Vector& x)
      : rows_(static_cast<double>(data.rows)) {
    for (const std::size_t column : problem.predictors) add_axis(data.columns[column]);
    const std::size_t predictors = axes_.size();
    add_axis(problem.evaluate(problem.observed, x, data));
    predictors_ = std::max<std::size_t>(predictors, 1);
  }

  double draw(Range bounds) {
    const double guess = draw();
    if (contains(bounds, guess)) return guess;
    return is_bounded(bounds) ? chance_.between(bounds.lo, bounds.hi) : confine(-guess, bounds);
  }

  std::size_t below(std::size_t count) {
    return std::min(count - 1,
                    static_cast<std::size_t>(chance_.between(0, static_cast<double>(count))));
  }

 private:
  struct Spread {
    Range range;
    double size, width, least;  ///< Of the values: the greatest, their range, and the least but 0.
  };

  void add_axis(const Vector& values) {
    const auto [lo, hi] = std::ranges::minmax(values);
    const double size = lo == 0 && hi == 0 ? 1 : farthest_from_zero({lo, hi});
    double least = size;
    for (const double one : values) least = one == 0 ? least : std::min(least, std::abs(one));
    axes_.push_back({{lo, hi}, size, hi > lo ? hi - lo : size, least});
  }

  double decades(double lo, double hi) { return std::pow(10.0, chance_.between(lo, hi)); }

  double draw() {
    const Spread& axis = axes_[below(predictors_)];
    const double sign = below(3) == 0 ? -1 : 1;
    const double inside = axis.size * decades(std::log10(axis.least / axis.size), 0);
    switch (below(12)) {
      case 0:
      case 1: return chance_.between(axis.range.lo, axis.range.hi);
      case 2: return sign * axis.width * decades(-2.5, 1);
      case 3:
      case 4: return sign * decades(-1, 2) / axis.width;
      case 5: return chance_.between(0, 3 * rows_) / axis.width;
      case 6: return sign * decades(-1, 1);
      case 7: return sign * decades(-1, 1) * std::pow(inside, below(2) == 0 ? 1 : -1);
      case 8:
        return sign * decades(-1, 3) * std::pow(axis.size, -2.0 - static_cast<double>(below(2)));
      case 9: return sign * decades(-3, 0) * std::pow(axis.width, below(2) == 0 ? 2 : -2);
      case 10: return sign * axis.size * decades(-1, 5);
      default: return sign * axes_.back().size * decades(-1, 1);
    }
  }

  Chance chance_{1};
  double rows_;
  std::vector<Spread> axes_;  ///< Of the predictors, and then of the observations.
  std::size_t predictors_ = 1;
};

/// Other values that may give the same curve: a phase within one turn, and a frequency or a period
/// without the aliasing of rows that are `gap` apart.
Vector aliases_of(double x, double gap) {
  constexpr double turn = 2 * std::numbers::pi;
  return {std::remainder(x, turn), std::remainder(x, turn / gap), std::remainder(x, 1 / gap),
          1 / std::remainder(1 / x, 1 / gap)};
}

bool fits_as_well(const Iterate& other, const Iterate& best, const FitProblem& problem) {
  return other.size() <= (1 + same_fit) * best.size() + exact_fit * problem.observed_length;
}

/// Of the values that fit alike, people want those with no needless turns or minus signs.
Iterate plainest(ProjectedDescent& descent, Iterate best, const std::vector<std::size_t>& sought,
                 const FitProblem& problem, double gap) {
  const auto minus_signs = [](const Iterate& point) {
    return std::ranges::count_if(point.x, [](double x) { return x < 0; });
  };
  for (const std::size_t j : sought) {
    for (const double alias : aliases_of(best.x[j], gap)) {
      if (!std::isfinite(alias) || alias == best.x[j]) continue;
      const Iterate other = descent.descend(
          descent.at(with_components(best.x, std::array{j}, std::array{alias})), 2, round_gain);
      // The rounding of a huge phase moves the curve, and may by chance fit a little better.
      const double stiffness = descent.stiffness(best);
      if ((fits_as_well(other, best, problem) ||
           other.size() <= best.size() + 8 * eps * stiffness) &&
          descent.stiffness(other) < stiffness)
        best = other;
    }
  }
  const auto try_point = [&](const Vector& x) {
    const Iterate other = descent.at(x);
    if (fits_as_well(other, best, problem) && minus_signs(other) < minus_signs(best)) best = other;
  };
  for (const std::size_t j : sought) {
    for (std::size_t k = 0; k < sought.size() && best.x[j] < 0; ++k) {
      Vector x = best.x;
      x[j] = -x[j];
      if (sought[k] != j) x[sought[k]] = -x[sought[k]];
      try_point(x);
      x[sought[k]] += std::numbers::pi;
      try_point(x);
    }
  }
  for (const std::size_t j : sought) {
    for (const double half_turns : {-1, 1, 2})
      try_point(with_components(best.x, std::array{j},
                                std::array{best.x[j] + half_turns * std::numbers::pi}));
  }
  return best;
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

}  // namespace

Iterate search_for_start(ProjectedDescent& descent, const FitProblem& problem,
                         const DataTable& data, const Bounds& bounds, const Vector& x,
                         const std::vector<std::size_t>& sought) {
  Guesser guesser(problem, data, x);
  Iterate best = descent.descend(descent.at(x), round_steps, round_gain);
  const auto count = static_cast<int>(sought.size());
  for (int round = 0, agreed = 0;
       round < least_rounds + rounds_per_parameter * count && agreed < enough_agreement * count;
       ++round) {
    // Every third round keeps most of the best, as when one peak of two is right.
    const bool is_fresh = round % 3 != 2 || count == 1;
    std::vector<std::size_t> drawn = sought;
    if (!is_fresh)
      drawn = {sought[guesser.below(sought.size())], sought[guesser.below(sought.size())]};
    Vector start = is_fresh ? x : best.x;
    for (const std::size_t j : drawn) start[j] = guesser.draw(bounds.of(j));
    Iterate here = descent.at(start);
    // Few draws keep the starts varied, and many find a narrow valley.
    const std::size_t draws =
        drawn.size() * (round % 2 == 0 ? draws_per_parameter : draws_per_parameter / 10);
    for (std::size_t k = 0; k < draws; ++k) {
      Vector y = here.x;
      const std::size_t j = drawn[k % drawn.size()];
      y[j] = guesser.draw(bounds.of(j));
      if (Iterate other = descent.at(y); other.size() <= here.size()) here = std::move(other);
    }
    here = descent.descend(here, round_steps, round_gain);
    if (!std::isfinite(here.size()) || !fits_as_well(here, best, problem)) continue;
    const bool is_a_tie = fits_as_well(best, here, problem);
    if (!is_a_tie || descent.stiffness(here) < descent.stiffness(best)) best = here;
    agreed = (is_a_tie ? agreed : 0) + (is_fresh ? 1 : 0);
  }
  return std::isfinite(best.size())
             ? plainest(descent, best, sought, problem, least_gap(problem, data))
             : best;
}

}  // namespace nadir
