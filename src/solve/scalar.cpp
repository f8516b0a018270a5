#include "solve/scalar.hpp"

#include "base/refuse.hpp"
#include "problem/enclosures.hpp"
#include "solve/observed_rate.hpp"
#include "solve/refine.hpp"
#include "verify/kind.hpp"

namespace nadir {
namespace {

/// The tolerance is this many digits beyond those asked for, so that nearly always they are
/// rounded as the solution's would be. The working precision has more bits again.
constexpr int spare_digits = 4;
constexpr int guard_bits = 64;

/// A linear method is taken to gain a bit at each step. Golden section gains a little less.
void refuse_endless_work(const Method& method, const SolveOptions& options, Function& formula) {
  if (!options.digits || method.order != 1.0 || options.is_stepping() ||
      options.budget.iterations || options.budget.evaluations || options.budget.seconds)
    return;
  const int steps = bits_for(*options.digits);
  const double seconds = steps * seconds_to_evaluate(formula, bits_needed(method, options));
  if (seconds > longest_seconds) {
    refuse(
        "{} converges linearly, so {} digits would take {} steps or more, and about {:.2g} "
        "hours; ask for fewer, use -m auto, or set <--max-iter> to insist",
        method.name, *options.digits, steps, seconds / 3600);
  }
}

/// With the user's sign.
double value_at(const Ending& ending, Run& run) {
  return run.meter.sign() * (ending.fx ? *ending.fx : run.f.value(ending.x)) + 0.0;
}

/// Runs the method, and fills in all that needs no label.
template <class N>
ScalarResult run_method(RunOf<N>& run, const Method& method, Ending (*solver)(RunOf<N>&), N& x) {
  ScalarResult result;
  Meter& meter = run.meter;
  run.runs_auto = method.is_auto();
  run.rates_intervals = method.rates_intervals();
  try {
    const Deadline::Stoppable stoppable;
    const Ending ending = solver(run);
    result.fx = run.answer ? as_double(run.answer->fx) : value_at(ending, run.in_doubles());
    result.verdict = ending.verdict;
    result.x = ending.x;
    result.interval = ending.interval;
    if (ending.point) result.point = as_seen_by_user(*ending.point, run.options.goal);
    x = ending.x;
    if constexpr (std::same_as<N, Big>) x = run.answer ? run.answer->x : x;
    if (meter.is_precise() && ending.verdict.ok() && !run.answer)
      result.detail = " (found in higher precision, since doubles hid it)";
    result.keep_value_finite();
    if (ending.remark.text != nullptr) result.detail += ending.remark.worded(run.options.goal);
    if (!run.has_started())
      run.record(steps::start, x,
                 ending.interval
                     ? std::optional(RangeOf<N>{ending.interval->lo, ending.interval->hi})
                     : std::nullopt);
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
    result.detail = stop.detail;
    const SampleOf<N>* last = stop.verdict.is_done() ? run.f.recall(run.last_x()) : nullptr;
    const SampleOf<N> shown = last != nullptr ? *last : run.f.best();
    x = stop.verdict.is_done() ? run.last_x() : shown.x;
    result.x = as_double(x);
    result.fx = meter.sign() * as_double(shown.f);
    if (const auto interval = run.last_interval()) result.interval = as_double(*interval);
    if constexpr (std::same_as<N, Big>)
      result.precise = std::make_shared<PreciseAnswer>(PreciseAnswer{x, meter.sign() * shown.f});
  }
  run.flush_row();
  result.iterations = result.verdict.status() == Status::stepped ? run.steps() : run.iterations();
  result.evaluations = meter.counts;
  return result;
}

template <class N>
void add_labels(ScalarResult& result, RunOf<N>& run, const Method& method, const N& x) try {
  const Deadline::Stoppable stoppable;
  const Status status = result.verdict.status();
  const bool settled = result.verdict.ok() || status == Status::wrong_curvature;
  if (!result.point) {
    run.meter.use_own();
    result.point =
        settled && run.meter.is_transparent() && !run.meter.enclosures().is_costly()
            ? kind_of_point(run.meter.uncounted(), {result.x}, as_double(run.options.domain), 0)
                  .kind
            : PointKind::undetermined;
  }
  if (run.keeps_iterates && (settled || status == Status::limit || status == Status::stepped))
    result.convergence = observed_rate(run, method, x, result.verdict.ok());
} catch (const Stop&) {  // the verdict stands without them
  result.point = result.point.value_or(PointKind::undetermined);
}

}  // namespace

void check_scalar_options(const Method& method, const SolveOptions& options, Function* formula) {
  const std::size_t most = method.most_starts();
  if (options.from.size() > most) {
    refuse(
        "<--from> has {} values, but {} takes {}; for an interval use <--in>, and for a decimal "
        "comma write a point",
        options.from.size(), method.name, most);
  }
  for (std::size_t i = 0; i < options.from.size(); ++i) {
    const double x = options.from[i];
    if (!contains(options.domain, x) || !std::isfinite(x)) {
      refuse("<--from> {} lies outside <--in> {},{}", x, options.domain.lo, options.domain.hi);
    }
    if (std::count(options.from.begin(), options.from.end(), x) > 1) {
      refuse("the values of <--from> must differ");
    }
  }
  if (method.derivatives > 0 && options.derivatives == Derivatives::none) {
    refuse("{} needs derivatives: use <--derivatives> central, or another method", method.name);
  }
  if (method.trait == Trait::fixed_point && (formula == nullptr || !formula->lone_variable()))
    refuse("{} needs an equation with the variable alone on one side, as in \"x = cos(x)\"",
           method.name);
  if (formula != nullptr) refuse_endless_work(method, options, *formula);
  if (method.check != nullptr) method.check(options);
}

ScalarResult solve_scalar(Function& function, const Method& method, const SolveOptions& options,
                          Observer* observer, Labels labels) {
  Meter meter(function, options);
  Run run(meter, options, observer);
  run.keeps_iterates = labels == Labels::with;
  double x = not_a_number;
  ScalarResult result =
      run_method(run, method, std::get<ScalarSolver>(method.solver).in_doubles, x);
  if (labels == Labels::with) add_labels(result, run, method, x);
  return result;
}

int bits_needed(const Method& method, const SolveOptions& options) {
  // Values place a minimum to only half their digits.
  const int factor = options.goal == Goal::root || method.is_auto() ? 1 : 2;
  return factor * (bits_for(options.digits.value_or(0) + spare_digits) + guard_bits);
}

ScalarResult solve_precisely(Function& formula, const Method& method, const SolveOptions& options,
                             OptionsOf<Big> precise, Observer* observer) {
  precise.tolerance.relative =
      times_power_of_two(Big(1), -bits_for(options.digits.value_or(0) + spare_digits));
  SolveOptions scouting = options;
  scouting.stop_stepping();
  scouting.digits.reset();
  Meter meter(formula, options);
  Run scout(meter, scouting, nullptr);
  PreciseRun run(meter, precise, observer);
  run.scout = &scout;
  Big x;
  ScalarResult result =
      run_method(run, method, std::get<ScalarSolver>(method.solver).in_high_precision, x);
  if (run.answer) result.precise = std::make_shared<PreciseAnswer>(*run.answer);
  if (result.verdict.ok() && !run.answer)
    result.verdict = {Status::stalled,
                      "the method found no interval to work in, near {0:.10g}{try_auto}",
                      {result.x}};
  add_labels(result, run, method, x);
  return result;
}

}  // namespace nadir
