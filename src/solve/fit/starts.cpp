// A nonlinear parameter is most often a place on an axis, a width, a rate, a frequency or a plain
// number. So values of each such kind are drawn from the spread of the columns and from the terms
// of the formula, one parameter at a time, and the best are followed downhill.
#include "solve/fit/starts.hpp"

#include "base/chance.hpp"
#include "solve/fit/breakpoints.hpp"
#include "solve/fit/plainest.hpp"
#include "solve/fit/waves.hpp"

namespace nadir {
namespace {

/// A round draws this many values for each parameter, or only a few.
constexpr int many_draws = 60, few_draws = 6;
constexpr int least_rounds = 6, rounds_per_parameter = 14;
/// The search ends early once so many fresh rounds have reached the best.
constexpr int enough_agreement = 5;

class Guesser {
 public:
  Guesser(const FitProblem& problem, const DataTable& data, const Anatomy& anatomy, const Vector& x,
          std::uint32_t seed)
      : anatomy_(anatomy), chance_(seed), rows_(data.rows) {
    for (const std::size_t column : problem.predictors) add_axis(data.columns[column]);
    const std::size_t predictors = axes_.size();
    add_axis(problem.evaluate(problem.observed, x, data));
    predictors_ = std::max<std::size_t>(predictors, 1);
  }

  /// For parameter `j`, with the others as in `x`.
  double draw(std::size_t j, const Vector& x, Range bounds) {
    const std::optional<double> balanced =
        reads_the_formula && below(2) == 0 ? from_formula(j, x) : std::nullopt;
    const double guess = balanced ? *balanced : from_columns();
    if (contains(bounds, guess)) return guess;
    if (contains(bounds, -guess)) return -guess;
    return is_bounded(bounds) ? chance_.between(bounds.lo, bounds.hi) : confine(-guess, bounds);
  }

  std::size_t below(std::size_t count) {
    return std::min(count - 1,
                    static_cast<std::size_t>(chance_.between(0, static_cast<double>(count))));
  }

  bool reads_the_formula = true;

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

  double random_sign() { return below(3) == 0 ? -1 : 1; }

  std::optional<double> from_formula(std::size_t j, const Vector& x) {
    const std::vector<Lever>& levers = anatomy_.levers(j);
    if (levers.empty()) return std::nullopt;
    const Lever& lever = levers[below(levers.size())];
    const std::optional<double> size = anatomy_.balance(lever, j, x, below(rows_));
    if (!size) return std::nullopt;
    const double sign = random_sign();
    return sign * *size * (lever.counterweight && below(2) == 0 ? 1 : decades(-1, 1));
  }

  double from_columns() {
    const Spread& axis = axes_[below(predictors_)];
    const double sign = random_sign();
    const double inside = axis.size * decades(std::log10(axis.least / axis.size), 0);
    switch (below(12)) {
      case 0:
      case 1: return chance_.between(axis.range.lo, axis.range.hi);
      case 2: return sign * axis.width * decades(-2.5, 1);
      case 3:
      case 4: return sign * decades(-1, 2) / axis.width;
      case 5: return chance_.between(0, 3 * static_cast<double>(rows_)) / axis.width;
      case 6: return sign * decades(-1, 1);
      case 7: return sign * decades(-1, 1) * std::pow(inside, below(2) == 0 ? 1 : -1);
      case 8:
        return sign * decades(-1, 3) * std::pow(axis.size, -2.0 - static_cast<double>(below(2)));
      case 9: return sign * decades(-3, 0) * std::pow(axis.width, below(2) == 0 ? 2 : -2);
      case 10: return sign * axis.size * decades(-1, 5);
      default: return sign * axes_.back().size * decades(-1, 1);
    }
  }

  const Anatomy& anatomy_;
  Chance chance_;
  std::size_t rows_;
  std::vector<Spread> axes_;  ///< Of the predictors, and then of the observations.
  std::size_t predictors_ = 1;
};

class StartSearch {
 public:
  StartSearch(const FitProblem& problem, const DataTable& data, Meter& meter,
              const SolveOptions& options, const std::vector<bool>& kept, std::uint32_t seed)
      : problem_(problem),
        data_(data),
        options_(options),
        descent_(problem, data, meter, options),
        anatomy_(problem, data),
        guesser_(problem, data, anatomy_, options.from, seed),
        sought_(descent_.nonlinear()),
        best_(descent_.settle(descent_.at(options.from))) {
    std::erase_if(sought_, [&](std::size_t j) { return kept[j]; });
  }

  Iterate run() {
    if (sought_.empty()) return best_;
    try_periodograms();
    const double before = best_.size();
    try_random_starts();
    // With a trend or an envelope put right, the residuals may show the wave better.
    if (!fits_as_well(before, best_.size(), problem_)) try_periodograms();
    try_breakpoints();
    if (!std::isfinite(best_.size())) return best_;
    for (const Wave& wave : anatomy_.waves()) {
      if (is_sought(wave.frequency)) best_ = tuner_of(wave).slowest_alias(best_);
    }
    return plainest(descent_, best_, sought_, anatomy_, problem_, data_);
  }

  /// Settles `x`, and keeps it if it is the best.
  void consider(const Vector& x) { consider(descent_.at(x)); }

 private:
  enum class Standing { worse, tied, better };

  [[nodiscard]] bool is_sought(std::size_t j) const { return std::ranges::count(sought_, j) > 0; }
  WaveTuner tuner_of(const Wave& wave) { return {wave, anatomy_, descent_, problem_, data_}; }

  Standing consider(const Iterate& start) {
    const Iterate here = descent_.settle(start);
    if (!std::isfinite(here.size()) || !fits_as_well(here.size(), best_.size(), problem_))
      return Standing::worse;
    const bool is_a_tie = fits_as_well(best_.size(), here.size(), problem_);
    if (!is_a_tie || descent_.stiffness(here) < descent_.stiffness(best_)) best_ = here;
    return is_a_tie ? Standing::tied : Standing::better;
  }

  /// Draws for each of these parameters in turn, and keeps what is no worse.
  Iterate improved(Iterate here, const std::vector<std::size_t>& drawn, int draws) {
    for (int k = 0; k < draws; ++k) {
      for (const std::size_t j : drawn) {
        Vector x = here.x;
        x[j] = guesser_.draw(j, x, options_.bounds.of(j));
        if (Iterate other = descent_.at(x); other.size() <= here.size()) here = std::move(other);
      }
    }
    return here;
  }

  void try_random_starts() {
    const auto count = static_cast<int>(sought_.size());
    for (int round = 0, agreed = 0;
         round < least_rounds + rounds_per_parameter * count && agreed < enough_agreement * count;
         ++round) {
      // Every third round keeps most of the best, as when one peak of two is right.
      const bool is_fresh = round % 3 != 2 || count == 1;
      // The formula balances one parameter against the others, even where they are far out, as c in
      // x/(b*c). That leads into one valley every time, so half of the rounds go without it.
      guesser_.reads_the_formula = round % 4 >= 2;
      std::vector<std::size_t> drawn = sought_;
      if (!is_fresh)
        drawn = {sought_[guesser_.below(sought_.size())], sought_[guesser_.below(sought_.size())]};
      Vector x = is_fresh ? options_.from : best_.x;
      for (const std::size_t j : drawn) x[j] = guesser_.draw(j, x, options_.bounds.of(j));
      // Few draws keep the starts varied, and many find a narrow valley.
      const Standing standing =
          consider(improved(descent_.at(x), drawn, round % 2 == 0 ? many_draws : few_draws));
      if (standing == Standing::better) agreed = 0;
      if (standing != Standing::worse && is_fresh) ++agreed;
    }
  }

  void try_periodograms() {
    for (const Wave& wave : anatomy_.waves()) {
      if (!is_sought(wave.frequency)) continue;
      std::vector<std::size_t> others = sought_;
      std::erase(others, wave.frequency);
      for (const Iterate& start : tuner_of(wave).at_strongest_frequencies(best_.x))
        consider(improved(start, others, few_draws));
    }
  }

  void try_breakpoints() {
    for (const Breakpoint& one : anatomy_.breakpoints()) {
      if (is_sought(one.parameter))
        consider(scan_between_rows(descent_, problem_, data_, best_, one.parameter));
    }
  }

  const FitProblem& problem_;
  const DataTable& data_;
  const SolveOptions& options_;
  ProjectedDescent descent_;
  Anatomy anatomy_;
  Guesser guesser_;
  std::vector<std::size_t> sought_;
  Iterate best_;
};

}  // namespace

DataTable sample_of(const DataTable& data, std::size_t most) {
  const std::size_t count = std::min(most, data.rows);
  DataTable sample{data.names, std::vector<Vector>(data.columns.size()), count};
  Chance chance(1);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t first = k * data.rows / count;
    const std::size_t size = (k + 1) * data.rows / count - first;
    const std::size_t row =
        first +
        std::min(size - 1, static_cast<std::size_t>(chance.between(0, static_cast<double>(size))));
    for (std::size_t j = 0; j < data.columns.size(); ++j)
      sample.columns[j].push_back(data.columns[j][row]);
  }
  return sample;
}

Iterate search_for_start(const FitProblem& problem, const DataTable& data, Meter& meter,
                         const SolveOptions& options, const std::vector<bool>& kept,
                         std::uint32_t seed) {
  // A bound keeps a linear parameter from being solved for, and is a wall for descents to stick
  // to. Most bounds only say what is true of the best fit anyway, so the first search has none.
  SolveOptions unbounded = options;
  unbounded.bounds = {};
  Iterate found = StartSearch(problem, data, meter, unbounded, kept, seed).run();
  if (!options.bounds.exclude(found.x)) return found;
  StartSearch within(problem, data, meter, options, kept, seed);
  within.consider(found.x);
  return within.run();
}

}  // namespace nadir
