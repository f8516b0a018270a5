#include "solve/rounding.hpp"

#include <vector>

#include "solve/minima/judge.hpp"
#include "solve/roots/equation.hpp"

namespace nadir {
namespace {

/// True if rounding error cannot have moved the root by enough to matter.
bool is_sharp_root(Run& run, const Ending& ending) {
  const double x = ending.x;
  const double blur = run.meter.uncounted().rounding_blur(x);
  const Tolerance& tolerance = run.options.tolerance;
  return blur <= (ending.is_simple_crossing ? 1e-11 : 64 * eps) * std::abs(x) &&
         (!tolerance.is_given() || blur <= tolerance.at(x) + 16 * spacing_at(x));
}

/// A root of the formula itself near `x`, which may only touch the axis.
std::optional<double> true_root_near(Run& run, double x) {
  const double close = std::max({run.options.tolerance.at(x), 4 * spacing_at(x), smallest_normal});
  std::optional<double> f = run.f.precise(x, 0);
  if (f == 0.0) return x;
  for (const double side : {-1.0, 1.0}) {
    const auto beside = run.f.precise(confine(x + side * close, run.options.domain), 0);
    // Where f is undefined, or cannot be told from 0, the two sides must differ.
    if (beside == 0.0 || (f && beside && opposite_signs(*f, *beside))) return x;
    if (!f) f = beside;
  }
  // Schröder's step (1870), Newton's on f/f', converges fast at a root of any multiplicity.
  const double start = x;
  for (int steps_taken = 0; steps_taken < 10 && f; ++steps_taken) {
    const double slope = run.f.precise(x, 1).value_or(not_a_number);
    const double newton = *f / slope;
    const double multiplicity = 1 / (1 - newton * run.f.precise(x, 2).value_or(0) / slope);
    const double step = multiplicity * newton;
    if (!(multiplicity > 0.05 && multiplicity < 100) ||
        std::abs(x - step - start) > run.scale_at(start))
      break;
    if (std::abs(step) <= 4 * spacing_at(x)) return x;
    x = confine(std::abs(x - step) < 1e-12 * std::abs(x) ? 0 : x - step, run.options.domain);
    const std::optional<double> next = run.f.precise(x, 0);
    if (next == 0.0) return x;
    if (!next || !(std::abs(*next) < std::abs(*f))) break;
    f = next;
  }
  return std::nullopt;
}

/// Nothing if the ending owes itself to rounding error.
std::optional<Ending> checked_root(Run& run, const Method& method, Ending ending) {
  const double x = ending.x;
  const Status status = ending.verdict.status;
  if (status == Status::jump || status == Status::pole) {
    // Rounding makes jumps and poles of its own, as in (exp(x)-1)/x near 0.
    const Range around = ending.interval.value_or(Range{x, x});
    const bool smooth = method.is_auto() && x != 0 &&
                        run.f.is_proved_continuous(
                            {around.lo - 1e-3 * std::abs(x), around.hi + 1e-3 * std::abs(x)});
    return smooth ? std::nullopt : std::optional(ending);
  }
  if (!ending.verdict.ok() ||
      (run.options.ftol > 0 && std::abs(run.f.value(x)) <= run.options.ftol))
    return ending;
  // The usual case, which a batch of a million must pass at no cost.
  if (method.is_auto() && ending.is_simple_crossing && !run.meter.uncounted().may_break())
    return ending;
  if (is_sharp_root(run, ending)) return ending;
  const std::optional<double> root = true_root_near(run, x);
  if (!root) return std::nullopt;
  if (*root == x) return ending;
  if (!method.is_auto()) {
    if (std::abs(*root - x) > std::max(0.1 * std::abs(*root), 1e-3 * run.scale_at(x)))
      return std::nullopt;
    ending.verdict = {Status::converged,
                      "f is 0 to within its rounding error, which places the root only to {0:.1g}",
                      {1.5 * std::abs(*root - x)}};
    ending.interval = spanning(x, *root + (*root - x) / 2);
    return ending;
  }
  run.visit({"precise", false}, *root);
  return Ending{
      {Status::converged, "rounding error hid the root, so it was found in higher precision"},
      *root};
}

/// Nothing if the ending owes itself to rounding error.
std::optional<Ending> checked_minimum(Run& run, const Method& method, const Ending& ending) {
  const double x = ending.x;
  if (ending.verdict.status == Status::unbounded && x != 0 &&
      std::abs(x) < 1e30 * run.scale_at(0)) {
    // Beside a true pole, the computed value is right.
    const double beside = confine(
        x + 1e-6 * (x == run.options.domain.hi ? -std::abs(x) : std::abs(x)), run.options.domain);
    const double computed = run.f.value(beside);
    const std::optional<double> exact = run.f.precise(beside, 0);
    const bool agrees =
        exact ? computed == *exact || std::abs(computed / *exact - 1) < 1e-3 : std::isnan(computed);
    return agrees ? std::optional(ending) : std::nullopt;
  }
  if (!ending.verdict.ok()) return ending;
  // The first points of a search show how much f varies.
  double relief = std::abs(run.f.value(x));
  for (std::size_t i = 0; i < std::min<std::size_t>(3, run.f.history().size()); ++i) {
    const double rise = std::abs(run.f.history()[i].f - run.f.value(x));
    if (std::isfinite(rise)) relief = std::max(relief, rise);
  }
  Function& f = run.meter.uncounted();
  const double bound = f.rounding_error({&x, 1});
  // Where slopes would not confirm the minimum of a smooth f, cancellation has made it or blurred
  // it.
  const bool unconfirmed = method.is_auto() && ending.is_by_values &&
                           run.meter.has_exact_derivatives() && !f.has_pieces();
  if (unconfirmed && bound > 1e3 * least_noise(run.f.value(x))) return std::nullopt;
  if (bound <= 1e-9 * relief) return ending;
  // The bound is often far too large, so the error itself decides.
  const std::optional<double> exact = run.f.precise(x, 0);
  const bool holds =
      exact ? std::abs(*exact - run.f.value(x)) <= 1e-9 * relief : bound <= 1e-6 * relief;
  return holds ? std::optional(ending) : std::nullopt;
}

/// The highest bump in the values close to `x`, where a smooth f or a kink has none.
double noise_near(const Run& run, double x) {
  std::vector<Point> close;
  for (const Sample& sample : run.f.history()) {
    if (std::abs(sample.x - x) <= 1e-5 * std::min(std::abs(x), run.scale_at(x)) &&
        std::isfinite(sample.f))
      close.push_back({sample.x, sample.f});
  }
  std::sort(close.begin(), close.end(), [](Point a, Point b) { return a.x < b.x; });
  double bump = 0;
  for (std::size_t i = 1; i + 1 < close.size(); ++i) {
    bump = std::max(bump, close[i].y - std::max(close[i - 1].y, close[i + 1].y));
  }
  return bump;
}

/// Noise makes dips of its own. Once it has shown its size, differences that small count as none.
Ending minimum_despite_noise(Run& run, const Method& method, Ending ending) {
  for (int round = 0;
       round < 3 && ending.verdict.status == Status::converged && method.derivatives == 0;
       ++round) {
    const double noise = noise_near(run, ending.x);
    if (noise <= 4 * run.noise_in(run.f.value(ending.x))) break;
    run.seen_noise = 3 * noise;
    ending = method.is_auto() ? std::get<ScalarSolver>(method.solver)(run)
                              : judge_minimum(run, ending.x,
                                              ending.interval.value_or(Range{ending.x, ending.x}));
  }
  return ending;
}

}  // namespace

Ending solve_despite_rounding(Run& run, const Method& method) {
  const ScalarSolver solve = std::get<ScalarSolver>(method.solver);
  const bool root = run.options.goal == Goal::root;
  Ending ending = solve(run);
  if (!root && ending.verdict.status == Status::boundary) ending = unless_pole_at_end(run, ending);
  if (!root && !(method.is_auto() && run.meter.has_exact_derivatives()))
    ending = minimum_despite_noise(run, method, ending);
  if (!run.meter.is_transparent()) return ending;
  const std::optional<Ending> checked =
      root ? checked_root(run, method, ending) : checked_minimum(run, method, ending);
  if (checked) return *checked;
  if (!method.is_auto()) {
    return {{Status::stalled,
             "f is lost in its own rounding error at {0:g}, so this is no answer; try -m auto",
             {ending.x}},
            ending.x,
            ending.interval};
  }
  run.meter.go_precise();
  run.f.forget();
  return solve(run);
}

}  // namespace nadir
