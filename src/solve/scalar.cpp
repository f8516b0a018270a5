#include "solve/scalar.hpp"

#include "base/refuse.hpp"
#include "verify/kind.hpp"

namespace nadir {
namespace {

std::optional<Convergence> observed_rate(const Run& run, const Method& method, double x) {
  const SolveOptions& options = run.options;
  const bool by_intervals = method.trait == Trait::sections && options.solution.empty();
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
  if (!options.solution.empty()) {
    return estimate_convergence(errors_of(values, options.solution.front()), noise);
  }
  if (!method.order) {
    const bool exact = options.goal == Goal::root || run.meter.has_exact_derivatives();
    return estimate_progress(errors_of(values, x), widest > 0 ? widest : run.scale_at(x),
                             std::max(exact ? rounding : noise, 2 * options.tolerance.at(x)));
  }
  const bool pads_steps = method.start == Start::interval;
  return estimate_convergence(errors_of(values, std::nullopt),
                              std::max(noise, pads_steps ? 2 * options.tolerance.at(x) : 0));
}

}  // namespace

void ScalarResult::take(const Ending& ending, Run& run) {
  fx = run.meter.sign() * (ending.fx ? *ending.fx : run.f.value(ending.x)) + 0.0;
  verdict = ending.verdict;
  x = ending.x;
  interval = ending.interval;
  point =
      ending.point ? std::optional(as_seen_by_user(*ending.point, run.options.goal)) : std::nullopt;
}

void check_scalar_options(const Method& method, const SolveOptions& options) {
  const std::size_t most = method.most_starts();
  if (options.from.size() > most) {
    refuse(
        "--from has {} values, but {} takes {}; for an interval use --in, and for a decimal comma "
        "write a point",
        options.from.size(), method.name, most);
  }
  for (std::size_t i = 0; i < options.from.size(); ++i) {
    const double x = options.from[i];
    if (!contains(options.domain, x) || !std::isfinite(x)) {
      refuse("--from {} lies outside --in {},{}", x, options.domain.lo, options.domain.hi);
    }
    if (std::count(options.from.begin(), options.from.end(), x) > 1) {
      refuse("the values of --from must differ");
    }
  }
  if (method.derivatives > 0 && options.derivatives == Derivatives::none) {
    refuse("{} needs derivatives: use --derivatives central, or another method", method.name);
  }
  if (method.check != nullptr) method.check(options);
}

ScalarResult solve_scalar(Function& function, const Method& method, const SolveOptions& options,
                          Observer* observer, Labels labels) {
  Meter meter(function, options);
  Run run(meter, options, observer);
  run.keeps_iterates = labels == Labels::with;
  ScalarResult result;
  run.takes_hints = method.is_auto();
  try {
    const Ending ending = std::get<ScalarSolver>(method.solver)(run);
    result.take(ending, run);
    if (meter.is_precise() && ending.verdict.ok())
      result.detail = " (found in higher precision, since doubles hid it)";
    result.keep_value_finite();
    if (ending.abyss) {
      const char* text =
          std::isinf(*ending.abyss)
              ? "; it is only local, since f {falls} without end as x goes to {0}"
              : "; it is only local, since f {falls} without bound at a pole at {0:.10g}";
      result.detail += Verdict(Status::unbounded, text, {*ending.abyss}).message({options.goal});
    }
    if (!run.has_started()) run.record(steps::start, ending.x, ending.interval);
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
    result.detail = stop.detail;
    result.x = run.f.best().x;
    result.fx = meter.sign() * run.f.best().f;
    result.interval = run.last_interval();
  }
  result.iterations = run.iterations();
  result.evaluations = meter.counts;
  if (labels == Labels::without) return result;

  const Status status = result.verdict.status();
  const bool settled = result.verdict.ok() || status == Status::wrong_curvature;
  if (!result.point) {
    result.point = settled && meter.is_transparent()
                       ? kind_of_point(function, {result.x}, options.domain, 0).kind
                       : PointKind::undetermined;
  }
  if (settled || status == Status::limit) result.convergence = observed_rate(run, method, result.x);
  return result;
}

}  // namespace nadir
