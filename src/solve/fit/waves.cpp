#include "solve/fit/waves.hpp"

#include <complex>
#include <numbers>
#include <numeric>

namespace nadir {
namespace {

using Signal = std::vector<std::complex<double>>;

/// A peak is about one cycle wide, so this step of the periodogram loses 3% of its height at most.
constexpr double cycle_step = 0.25;
/// This bounds the cost of a periodogram.
constexpr double fastest_cycles = 5000;
constexpr std::size_t peaks_tried = 4;

struct Peak {
  double cycles, height;
};

std::complex<double> turned_by(double turns) {
  return std::exp(std::complex(0.0, 2 * std::numbers::pi * turns));
}

/// The local maxima of Schuster's periodogram (1898), slowest first, for a signal at `places` from
/// 0 to 1. A pure wave has its amplitude for height.
std::vector<Peak> periodogram_peaks(Signal signal, const Vector& places, double most_cycles) {
  Signal steps;
  for (const double place : places) steps.push_back(turned_by(-cycle_step * place));
  std::vector<Peak> peaks;
  double before = 0;
  double last = 0;
  for (int k = 0; k * cycle_step <= most_cycles; ++k) {
    std::complex<double> sum;
    for (std::size_t i = 0; i < signal.size(); ++i) sum += signal[i] *= steps[i];
    const double height = std::abs(sum) / static_cast<double>(signal.size());
    if (last > before && last >= height) peaks.push_back({k * cycle_step, last});
    before = std::exchange(last, height);
  }
  return peaks;
}

}  // namespace

Vector WaveTuner::turns(const Vector& x) const {
  // A large phase would round the differences away.
  Vector angles =
      anatomy_.values(wave_.angle, with_components(x, wave_.phases, Vector(wave_.phases.size())));
  const double least = std::ranges::min(angles);
  for (double& angle : angles) angle = (angle - least) / wave_.turn;
  return angles;
}

/// Twice Nyquist's limit, which uneven rows see beyond. Rows in clusters see further still.
double WaveTuner::most_cycles(Vector places) const {
  std::ranges::sort(places);
  std::adjacent_difference(places.begin(), places.end(), places.begin());
  std::erase(places, 0.0);
  std::ranges::sort(places);
  return std::min(fastest_cycles, std::max(static_cast<double>(problem_.data->rows),
                                           1 / places[places.size() / 2]));
}

/// With the best of some phases, a quarter of a turn apart.
Iterate WaveTuner::tuned(Vector x, double wanted_cycles) {
  const std::size_t j = wave_.frequency;
  const double present = cycles(x);
  x[j] *= 2;
  const double power = std::log2(cycles(x) / present);
  x[j] = std::abs(x[j]) / 2 * std::pow(wanted_cycles / present, 1 / power);
  if (wave_.phases.empty()) return descent_.at(x);

  const std::size_t phase = wave_.phases[0];
  const double quarter = anatomy_.period(wave_, phase, x) / 4;
  x[phase] = 0;
  Iterate best = descent_.at(x);
  const double first = best.x[phase];  // a bound may have moved it
  for (const int quarters : {1, -1, 2, -2, 3}) {
    x[phase] = first + quarters * quarter;
    if (Iterate other = descent_.at(x); other.size() < best.size()) best = std::move(other);
  }
  return best;
}

std::vector<Iterate> WaveTuner::at_strongest_frequencies(const Vector& x) {
  const Vector residuals = problem_.evaluate(problem_.residual, x, data_);
  const Vector places = scaled(1 / cycles(x), turns(x));
  if (!all_finite(residuals) || !all_finite(places) || largest_component(places) == 0) return {};
  const double mean =
      std::accumulate(residuals.begin(), residuals.end(), 0.0) / static_cast<double>(data_.rows);
  Signal signal;
  for (const double residual : residuals) signal.emplace_back(residual - mean);
  std::vector<Peak> peaks = periodogram_peaks(signal, places, most_cycles(places));
  std::ranges::stable_sort(peaks, std::greater(), &Peak::height);
  peaks.resize(std::min(peaks.size(), peaks_tried));
  std::vector<Iterate> points;
  points.reserve(peaks.size());
  for (const Peak& peak : peaks) points.push_back(tuned(x, peak.cycles));
  return points;
}

Iterate WaveTuner::slowest_alias(const Iterate& best) {
  // An alias has nearly the same values in the rows, turning one way or the other.
  constexpr double least_likeness = 0.8;
  // Twice the log of the likelihood ratio, which chance takes this high once in 2,000 times.
  constexpr double telling_evidence = 12;
  const Vector own = turns(best.x);
  const double own_cycles = largest_component(own);
  if (!all_finite(own) || own_cycles < 1) return best;
  const Vector places = scaled(1 / own_cycles, own);
  std::vector<Peak> aliases;
  for (const double way : {1, -1}) {
    Signal signal;
    for (const double turn : own) signal.push_back(turned_by(way * turn));
    std::ranges::copy_if(
        periodogram_peaks(signal, places, std::min(own_cycles - cycle_step, most_cycles(places))),
        std::back_inserter(aliases), [](const Peak& peak) { return peak.height > least_likeness; });
  }
  std::ranges::stable_sort(aliases, {}, &Peak::cycles);
  aliases.resize(std::min(aliases.size(), peaks_tried));
  const double freedom = std::max(1.0, static_cast<double>(data_.rows - best.x.size()));
  const double allowed = best.size() * std::exp(telling_evidence / freedom / 2);
  for (const Peak& alias : aliases) {
    Iterate other = descent_.settle(tuned(best.x, alias.cycles));
    if ((other.size() <= allowed || fits_as_well(other.size(), best.size(), problem_)) &&
        cycles(other.x) < own_cycles - cycle_step)
      return other;
  }
  return best;
}

}  // namespace nadir
