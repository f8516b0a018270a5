// Each Newton step doubles the digits, and so needs twice the precision of the one before: all of
// them together cost little more than the last (Brent and Zimmermann, Modern Computer Arithmetic,
// 2010, section 4.2).
#include "solve/refine.hpp"

#include "probe/nearness.hpp"
#include "problem/enclosures.hpp"
#include "verify/scalar.hpp"

namespace nadir {
namespace {

/// Doubles leave at least this many bits right.
constexpr int first_bits = 40;
constexpr int spare_bits = 64;
/// Steps that gain less than this are no faster than a few halvings.
constexpr double least_gain_in_bits = 8;

/// Newton's step for y/y', which has only simple zeros (Schröder, 1870), where y is f or f'.
Big step_to_any_zero(PreciseRun& run, const Big& x, std::size_t level) {
  constexpr int most_multiplicity = 16;
  const int bits = WorkingPrecision::bits();
  const Enclosure at = run.meter.enclosures().resolved_from(bits, x.as_interval(), level + 2, level,
                                                            bits / 2, most_multiplicity * bits);
  if (!at.is_defined()) return not_a_number;
  const Taylor y = level == 0 ? at.series : derivative(at.series);
  if (y[0].holds_zero()) return 0;
  const Big newton = Big(y[0]) / Big(y[1]);
  return newton / (1 - 2 * newton * Big(y[2]) / Big(y[1]));
}

class Refiner {
 public:
  explicit Refiner(PreciseRun& run)
      : run_(run),
        level_(run.options.goal == Goal::root ? 0 : 1),
        all_bits_(WorkingPrecision::bits()),
        start_(run.start()) {}

  Ending solve() {
    run_.f.value(start_);
    run_.record(steps::start, start_);
    for (const Big& end : {run_.options.domain.lo, run_.options.domain.hi}) {
      if (level_ == 1 && as_double(end) == as_double(start_)) return verify(run_, {end});
    }
    const Big x = by_doubling();
    const Ending ending = verify(run_, {.x = x, .is_final = false});
    if (!run_.answer) return by_halving();
    if (run_.answer->x != x) run_.record(steps::proof, run_.answer->x);
    return ending;
  }

 private:
  /// The most of all the bits, half of them, a quarter and so on that a step can fill.
  [[nodiscard]] int precision_for(double known) const {
    int bits = all_bits_;
    while (bits > 2 * known + spare_bits && bits > 3 * spare_bits) bits = bits / 2 + spare_bits;
    return bits;
  }

  Big by_doubling() {
    Big x = start_;
    const bool is_simple = is_simple_zero();
    // At a simple zero the verifier's own test is the last step.
    const double all_wanted = -log2_of(run_.options.tolerance.relative);
    const double wanted = is_simple ? all_wanted / 2 + spare_bits / 2.0 : all_wanted;
    for (double known = first_bits, gained = 0; known < wanted && x != 0;) {
      run_.check_iteration_budget();
      const int bits = precision_for(known);
      const WorkingPrecision precision(bits);
      run_.meter.charge_value();
      ++run_.meter.counts.df;
      run_.meter.counts.d2f += level_ == 1 || !is_simple ? 1 : 0;
      const Big step = is_simple ? newton_step(x) : step_to_any_zero(run_, x, level_);
      const double before = std::exchange(gained, log2_of(abs(x / step)));
      if (!(gained > before + least_gain_in_bits)) break;
      x = confine(x - step, run_.options.domain);
      run_.record(is_simple ? steps::newton : Step{"schroder"}, x);
      // The step was as long as the last error, and the curvature may cost some of what it doubles.
      known = std::min<double>(2 * gained - least_gain_in_bits, bits - least_gain_in_bits);
    }
    return x;
  }

  [[nodiscard]] bool is_simple_zero() const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Interval near = start_.as_interval() * Interval(1 - sqrt_eps, 1 + sqrt_eps);
    const Enclosure over = run_.meter.enclosures().over(near, level_ + 1);
    return over.is_smooth() && over.series[level_ + 1].sign() != 0;
  }

  [[nodiscard]] Big newton_step(const Big& x) const {
    std::int64_t uncounted = 0;
    const Taylor at = Enclosures(*run_.meter.uncounted().enclosers(), 1, uncounted)
                          .over(x.as_interval(), level_ + 1)
                          .series;
    return Big(at[level_]) / Big(at[level_ + 1] * static_cast<double>(level_ + 1));
  }

  /// At a kink, a steep root or the edge of f's domain, only signs lead on.
  Ending by_halving() {
    const double steps = bits_for(run_.options.digits.value_or(0));
    if (steps * seconds_to_evaluate(run_.meter.uncounted(), all_bits_) > longest_seconds)
      return {
          {Status::limit,
           "f is not smooth at {0:.10g}, so these digits would take {1} halvings; ask for fewer",
           {as_double(start_), steps}},
          as_double(start_)};
    const Big reach = nearness::all_digits * max(abs(start_), smallest_normal);
    BigRange open{confine(start_ - reach, run_.options.domain),
                  confine(start_ + reach, run_.options.domain)};
    // A root with no change of sign is where |f| is least.
    const bool by_value =
        level_ == 0 && opposite_signs(run_.f.value(open.lo), run_.f.value(open.hi));
    const auto side_of = [&](const Big& x) {
      const Big y = by_value ? run_.f.value(x) : run_.f.slope(x);
      return is_nan(y) ? 2 : sign_of(y);
    };
    const int left = side_of(open.lo);
    while (!run_.options.tolerance.is_met_by(open) && can_be_split(open)) {
      run_.check_iteration_budget();
      const Big middle = strictly_inside(open, 0) ? Big(0) : halfway(open.lo, open.hi);
      const int side = side_of(middle);
      if (side == 0 || (middle == 0 && start_ == 0)) open = {middle, middle};
      (side == left ? open.lo : open.hi) = middle;
      run_.record(steps::bisection, middle, open);
    }
    return verify(run_, {is_nan(run_.f.value(open.lo)) ? open.hi : open.lo, open});
  }

  PreciseRun& run_;
  std::size_t level_;
  int all_bits_;
  Big start_;
};

}  // namespace

Ending refine_digits(PreciseRun& run) { return Refiner(run).solve(); }

/// A product of n words takes about n^1.6, over the sizes that matter. The factor was measured with
/// cos x at 100,000 digits.
double seconds_to_evaluate(Function& formula, int bits) {
  return 3e-8 * formula.enclosers()->wide.cost() * std::pow(bits / 64.0, 1.6);
}

}  // namespace nadir
