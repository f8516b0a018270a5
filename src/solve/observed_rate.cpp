#include "solve/observed_rate.hpp"

#include <numbers>

namespace nadir {
namespace {

constexpr std::size_t steps_in_a_cycle = 3;

std::optional<Convergence> rate_in_doubles(const Run& run, const Method& method, double x,
                                           bool is_answer) {
  const SolveOptions& options = run.options;
  const bool by_intervals = method.rates_intervals() && options.solution.empty();
  std::vector<double> values;
  double widest = 0;
  for (const auto& iterate : run.iterates().oldest_first()) {
    values.push_back(by_intervals ? iterate.interval_width : iterate.x);
    widest = std::fmax(widest, iterate.interval_width);
  }
  const double rounding = 64 * eps * std::abs(x);
  if (by_intervals) return estimate_convergence(values, rounding);

  // Values alone place a minimum to half the digits, and differences little better.
  const bool sharp = (options.goal == Goal::root && method.derivatives == 0) ||
                     (method.derivatives > 0 && run.meter.has_exact_derivatives());
  const double noise = sharp ? rounding : 4 * sqrt_eps * std::abs(x);
  if (method.trait == Trait::cyclic) {
    std::vector<double> logs;
    for (const double error :
         errors_of(values, options.solution.empty() ? x : options.solution.front())) {
      if (error <= std::max(noise, 2 * options.tolerance.at(x))) break;
      logs.push_back(std::log(error));
    }
    std::optional<Convergence> rate = estimate_over_cycles(logs, steps_in_a_cycle);
    if (rate) rate->is_rough = true;
    if (!rate || !rate->is_linear()) return rate;
  }
  if (!options.solution.empty()) {
    return estimate_convergence(errors_of(values, options.solution.front()), noise);
  }
  if (!method.order) {
    const bool exact = options.goal == Goal::root || run.meter.has_exact_derivatives();
    return estimate_progress(errors_of(values, x), widest > 0 ? widest : run.scale_at(x),
                             std::max(exact ? rounding : noise, 2 * options.tolerance.at(x)));
  }
  const bool has_all_digits =
      is_answer && !options.tolerance.is_given() && options.ftol == 0 && options.gtol == 0;
  const bool pads_steps = method.start == Start::interval;
  // Steps would lose the errors of the starts, of which a fast method has few to spare.
  if (has_all_digits && method.order > 1 && !pads_steps)
    return estimate_convergence(errors_of(values, x), noise);
  return estimate_convergence(errors_of(values, std::nullopt),
                              std::max(noise, pads_steps ? 2 * options.tolerance.at(x) : 0));
}

/// The cost is that of the later steps, leaving out the last, which may be cut short.
template <class N>
std::optional<Convergence> with_cost(std::optional<Convergence> rate, const RunOf<N>& run) {
  const auto& iterates = run.iterates();
  const std::size_t steps = iterates.size() / 2;
  if (rate && iterates.size() > 2) {
    rate->evaluations_a_step =
        static_cast<double>(iterates.back(1).evaluations - iterates.back(1 + steps).evaluations) /
        static_cast<double>(steps);
  }
  return rate;
}

}  // namespace

std::optional<Convergence> observed_rate(const Run& run, const Method& method, double x,
                                         bool is_answer) {
  return with_cost(rate_in_doubles(run, method, x, is_answer), run);
}

std::optional<Convergence> observed_rate(const PreciseRun& run, const Method& method, const Big& x,
                                         bool is_answer) {
  // The answer's own error spoils any that is not well above it.
  constexpr double clear_of_tolerance = 1024;
  const OptionsOf<Big>& options = run.options;
  const Big noise = clear_of_tolerance * options.tolerance.at(x);
  const bool is_known = is_answer || !options.solution.empty();
  const Big& solution = options.solution.empty() ? x : options.solution.front();
  std::vector<double> logs;
  for (std::size_t k = is_known ? 0 : 1; k < run.iterates().size(); ++k) {
    const auto& iterate = run.iterates()[k];
    const Big error = method.rates_intervals()
                          ? iterate.interval_width
                          : abs(iterate.x - (is_known ? solution : run.iterates()[k - 1].x));
    if (!(error > noise)) break;
    logs.push_back(log2_of(error) * std::numbers::ln2);
  }
  return with_cost(estimate_from_many_digits(logs), run);
}

}  // namespace nadir
