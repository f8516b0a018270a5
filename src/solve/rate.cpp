#include "solve/rate.hpp"

#include <algorithm>

#include "base/real.hpp"

namespace nadir {
namespace {

constexpr double highest_order = 10;

/// A step that divides the error by less than e to this power is not taken for a fast one.
constexpr double least_fast_drop = 1.5;
/// Two estimates agree if they differ by less than this share.
constexpr double agreement = 0.15;

bool agree(double a, double b) { return std::abs(a / b - 1) <= agreement; }

std::span<const double> tail(std::span<const double> values, std::size_t count) {
  return values.last(std::min(count, values.size()));
}

/// The mean fall of the logarithms over the `steps` that end `skipped` steps before the last.
double mean_drop(std::span<const double> logs, std::size_t steps, std::size_t skipped = 0) {
  const std::size_t end = logs.size() - 1 - skipped;
  return (logs[end - steps] - logs[end]) / static_cast<double>(steps);
}

/// Under order r, each fall of the logarithm is r times the one before. That shows only in the
/// last few errors. `next` is at least the logarithm of the error after them.
std::optional<Convergence> faster_than_linear(std::span<const double> logs, double next) {
  if (logs.size() < 3) return std::nullopt;
  const double last = mean_drop(logs, 1);
  const double before = mean_drop(logs, 1, 1);
  const double first = logs.size() > 3 ? std::max(mean_drop(logs, 1, 2), 0.0) : 0;
  if (last < least_fast_drop || before <= 0 || last < before || before < first) return std::nullopt;
  const bool is_steady = first > 0 && agree(before / first, last / before);
  // The ratios of a method with a memory, such as the secant, swing about its order.
  const double pooled = first > 0 ? (last + before) / (before + first) : last / before;
  const double order = agree(last / before, pooled) ? last / before : pooled;
  const bool foretells_next = (logs.back() - next) / last <= (1 + agreement) * order;
  if (order < linear_up_to || order >= highest_order || !foretells_next) return std::nullopt;
  return Convergence{.order = order,
                     .constant = std::exp(logs.back() - order * logs[logs.size() - 2]),
                     .is_rough = !is_steady};
}

enum class Slowing { no, as_a_power, unclear };

/// Errors of k^-a fall by a/k at step k, so the steps that it takes to gain a factor e grow evenly
/// with k. Where one linear rate takes over from another they grow too, but soon level off.
Slowing slowing_in(std::span<const double> logs) {
  constexpr std::size_t windows = 4;
  constexpr double highest_power = 20;
  if (logs.size() <= windows + 1) return Slowing::no;
  // The windows cover the later two thirds. An even length evens out a zigzag.
  const std::size_t span = std::max<std::size_t>(1, (logs.size() - 1) / (3 * windows) * 2);
  const auto slowness = [&](std::size_t back) { return 1 / mean_drop(logs, span, back * span); };
  const auto growth = [&](std::size_t back) {
    return (slowness(back) - slowness(back + 1)) / static_cast<double>(span);
  };
  if (!(slowness(3) > 0 && growth(2) > 0 && growth(1) > 0 && growth(0) > 1 / highest_power))
    return Slowing::no;
  const double steps_to_last_window = static_cast<double>(logs.size() - span);
  const bool is_power = agree(growth(0), growth(1)) && agree(growth(1), growth(2)) &&
                        growth(0) * steps_to_last_window <= (1 + agreement) * slowness(0);
  if (is_power) return Slowing::as_a_power;
  return growth(0) < growth(2) / 2 && agree(slowness(0), slowness(1)) ? Slowing::no
                                                                      : Slowing::unclear;
}

/// Linear convergence may zigzag or be erratic, so it is measured over two long stretches.
std::optional<Convergence> over_stretches(std::span<const double> logs) {
  /// Erratic steps still gain about as much in one stretch as in the next.
  constexpr double erratic = 1.5;
  if (logs.size() < 3) return std::nullopt;
  if (const Slowing slowing = slowing_in(logs); slowing != Slowing::no)
    return slowing == Slowing::as_a_power ? std::optional(Convergence{1, 1}) : std::nullopt;
  const std::size_t span = logs.size() < 5 ? 1 : std::max<std::size_t>(2, logs.size() / 8 * 2);
  const double late = mean_drop(logs, span);
  const double early = mean_drop(logs, span, span);
  if (!(late > 0 && early > 0)) return std::nullopt;
  const double order = std::pow(late / early, 1 / static_cast<double>(span));
  const bool is_long = span > 2;
  if (order >= linear_up_to && late > least_fast_drop) {  // as BFGS, which gains unevenly
    if (logs.size() < 7 || order >= highest_order) return std::nullopt;
    return Convergence{.order = order,
                       .constant = std::exp(logs.back() - order * logs[logs.size() - 2]),
                       .is_rough = true};
  }
  const bool is_even =
      logs.size() > 3 && agree(mean_drop(logs, 1), late) && agree(mean_drop(logs, 1, 2), late);
  if (agree(late, early))
    return Convergence{.order = 1, .constant = std::exp(-late), .is_rough = !is_long && !is_even};
  if (!is_long || std::max(late / early, early / late) > erratic) return std::nullopt;
  return Convergence{1, std::exp(-(late + early) / 2)};
}

}  // namespace

std::optional<Convergence> estimate_convergence(std::span<const double> errors, double noise) {
  // `noise` has a wide margin. An error down to this share of it may still be a true one.
  constexpr double doubtful = 1.0 / 16;
  std::vector<double> logs;
  std::span<const double> lost;  // those after the last that is clear of the noise
  for (std::size_t k = 0; k < errors.size(); ++k) {
    if (!(errors[k] > noise && std::isfinite(errors[k]))) continue;
    logs.push_back(std::log(errors[k]));
    lost = errors.subspan(k + 1);
  }
  const double next = lost.empty() || noise == 0 ? infinity : std::max(lost[0], doubtful * noise);
  const std::optional<Convergence> fast = faster_than_linear(logs, std::log(next));
  const auto is_far_under = [&](double later) { return later < lost[0] / 4; };
  if (!lost.empty() && lost[0] > doubtful * noise &&
      std::ranges::all_of(lost.subspan(1), is_far_under)) {
    // Rounding can only make an order seem lower, so the error counts if it raises the order.
    std::vector<double> longer = logs;
    longer.push_back(std::log(lost[0]));
    std::optional<Convergence> higher = faster_than_linear(longer, infinity);
    if (higher && (fast ? higher->order > fast->order : !over_stretches(logs))) return higher;
  }
  return fast ? fast : over_stretches(logs);
}

std::optional<Convergence> if_supported(std::optional<Convergence> rate,
                                        std::optional<double> theory) {
  return rate && rate->is_rough && theory && !agree(rate->order, *theory) ? std::nullopt : rate;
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
      std::log(last.back() / last.front()) < -least_fast_drop * steps) {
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
  return over_stretches(logs);
}

std::vector<double> errors_of(std::span<const double> iterates, std::optional<double> solution) {
  std::vector<double> errors;
  for (std::size_t k = solution ? 0 : 1; k < iterates.size(); ++k) {
    errors.push_back(std::abs(iterates[k] - (solution ? *solution : iterates[k - 1])));
  }
  return errors;
}

}  // namespace nadir
