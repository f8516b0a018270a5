#include "solve/rate.hpp"

#include <algorithm>

#include "base/real.hpp"

namespace nadir {
namespace {

constexpr double highest_order = 10;

/// The least-squares slope of log e(k+1) against log e(k).
double fitted_order(std::span<const double> logs) {
  const auto pairs = static_cast<double>(logs.size() - 1);
  double mean_before = 0;
  double mean_after = 0;
  for (std::size_t k = 0; k + 1 < logs.size(); ++k) {
    mean_before += logs[k] / pairs;
    mean_after += logs[k + 1] / pairs;
  }
  double covariance = 0;
  double variance = 0;
  for (std::size_t k = 0; k + 1 < logs.size(); ++k) {
    covariance += (logs[k] - mean_before) * (logs[k + 1] - mean_after);
    variance += square(logs[k] - mean_before);
  }
  return covariance / variance;
}

std::span<const double> tail(std::span<const double> values, std::size_t count) {
  return values.last(std::min(count, values.size()));
}

}  // namespace

std::optional<Convergence> estimate_convergence(std::span<const double> errors, double noise) {
  std::vector<double> logs;
  for (const double error : errors) {
    if (error > noise && std::isfinite(error)) logs.push_back(std::log(error));
  }
  if (logs.size() < 3) return std::nullopt;

  // Faster than linear shows only in the last few errors, each far smaller than the one before.
  std::size_t falling = 1;
  while (falling < logs.size() && logs[logs.size() - falling] < logs[logs.size() - falling - 1]) {
    ++falling;
  }
  const std::span<const double> last = tail(logs, std::min<std::size_t>(falling, 4));
  if (last.size() >= 3) {
    const double order = fitted_order(last);
    const double before = last[last.size() - 2];
    if (order >= highest_order) return std::nullopt;  // a lucky step, which shows no order
    if (order >= linear_up_to && last.back() - before < -1.5) {
      return Convergence{order, std::exp(last.back() - order * before)};
    }
  }

  // Linear convergence may zigzag, so it is measured over a longer stretch.
  const std::span<const double> stretch =
      tail(logs, std::max<std::size_t>(5, logs.size() / 2 | 1U));
  const double mean_drop =
      (stretch.back() - stretch.front()) / static_cast<double>(stretch.size() - 1);
  if (!(mean_drop < 0)) return std::nullopt;
  // An uneven method, such as Illinois, shows its order by how much more the later half gains.
  const std::size_t half = (stretch.size() - 1) / 2;
  const double middle = stretch[stretch.size() - 1 - half];
  const double gain = (middle - stretch.back()) / (stretch[stretch.size() - 1 - 2 * half] - middle);
  const double uneven_order = std::pow(gain, 1 / static_cast<double>(half));
  if (mean_drop < -1.5 && uneven_order >= linear_up_to && uneven_order < highest_order) {
    return Convergence{uneven_order,
                       std::exp(stretch.back() - uneven_order * stretch[stretch.size() - 2])};
  }
  const double order = fitted_order(stretch);
  const bool steady =
      falling >= stretch.size() && order > (mean_drop < -0.5 ? 0.95 : 0.5) && order < linear_up_to;
  if (!steady && stretch.size() < 5) return std::nullopt;
  return Convergence{steady ? order : 1, std::exp(mean_drop)};
}

std::optional<Convergence> estimate_progress(std::span<const double> errors, double scale,
                                             double noise) {
  std::vector<double> records;
  for (const double error : errors) {
    if (error > noise && error < (records.empty() ? scale / 4 : records.back()))
      records.push_back(error);
  }
  if (records.size() < 3) return std::nullopt;
  const std::span<const double> last = tail(records, 4);
  const auto steps = static_cast<double>(last.size() - 1);
  const double order =
      std::pow(std::log(last.back() / scale) / std::log(last.front() / scale), 1 / steps);
  if (order >= linear_up_to && order < highest_order &&
      std::log(last.back() / last.front()) < -1.5 * steps) {
    double log_constant = 0;
    for (std::size_t k = 1; k < last.size(); ++k)
      log_constant += (std::log(last[k]) - order * std::log(last[k - 1])) / steps;
    return Convergence{order, std::exp(log_constant)};
  }
  const bool steady = records.size() >= 8 && 2 * records.size() > errors.size();
  return steady ? estimate_convergence(records, noise) : std::nullopt;
}

std::optional<Convergence> estimate_over_cycles(std::span<const double> logs, std::size_t cycle) {
  if (logs.size() <= 2 * cycle) return std::nullopt;
  const auto back = [&](std::size_t cycles) { return logs[logs.size() - 1 - cycles * cycle]; };
  const double last_drop = back(0) - back(1);
  const double drop_before = back(1) - back(2);
  const double order = std::pow(last_drop / drop_before, 1 / static_cast<double>(cycle));
  if (!(last_drop < 0 && drop_before < 0 && order < highest_order)) return std::nullopt;
  return Convergence{order, cycle == 1 ? std::exp(back(0) - order * back(1)) : not_a_number};
}

std::optional<Convergence> estimate_from_many_digits(std::span<const double> logs) {
  constexpr std::size_t longest_cycle = 6;
  /// An order that moves by less than this from one step to the next has settled.
  constexpr double settled = 0.004;
  /// A faster method would have gained more digits than can be asked for in this many steps.
  constexpr std::size_t surely_linear = 100;
  std::optional<Convergence> best;
  double least_drift = infinity;
  for (std::size_t cycle = 1; cycle <= longest_cycle && least_drift > settled && !logs.empty();
       ++cycle) {
    const std::optional<Convergence> last = estimate_over_cycles(logs, cycle);
    const std::optional<Convergence> before =
        estimate_over_cycles(logs.first(logs.size() - 1), cycle);
    const double drift = last && before ? std::abs(last->order - before->order) : largest;
    if (!last || drift >= least_drift) continue;
    best = last;
    least_drift = drift;
  }
  // Longer cycles also smooth what is left of the start, in a method that has no cycle.
  if (const auto plain = estimate_over_cycles(logs, 1);
      plain && best && std::abs(plain->order - best->order) < 2 * settled)
    best->constant = plain->constant;
  if (logs.size() < surely_linear && (!best || best->order >= linear_up_to)) return best;
  const std::span<const double> stretch = tail(logs, logs.size() / 2 | 1U);
  const double mean_drop =
      (stretch.back() - stretch.front()) / static_cast<double>(stretch.size() - 1);
  return mean_drop < 0 ? std::optional(Convergence{1, std::exp(mean_drop)}) : std::nullopt;
}

std::vector<double> errors_of(std::span<const double> iterates, std::optional<double> solution) {
  std::vector<double> errors;
  for (std::size_t k = solution ? 0 : 1; k < iterates.size(); ++k) {
    errors.push_back(std::abs(iterates[k] - (solution ? *solution : iterates[k - 1])));
  }
  return errors;
}

}  // namespace nadir
