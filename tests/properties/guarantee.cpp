// The default root method's bound on evaluations, against functions that are built to defeat it.

#include "support/support.hpp"

namespace nadir::testing {
namespace {

using Callable = std::function<double(double)>;

struct Cost {
  std::int64_t to_tolerance;  ///< Until the bracket was narrow enough.
  std::int64_t in_all;        ///< With the checks that tell a root from a jump.
};

Cost cost_of(Callable f, std::string_view method, const SolveOptions& options) {
  struct Both final : Function, Observer {
    using Observer::on;
    double value(std::span<const double> x) override { return f(x[0]); }
    void on(const ScalarRow& row) override {
      if (!narrowed_at && row.interval && tolerance.is_met_by(*row.interval))
        narrowed_at = row.evaluations.f;
    }
    Callable f;
    Tolerance tolerance;
    std::optional<std::int64_t> narrowed_at;
  } both;
  both.f = std::move(f);
  both.tolerance = options.tolerance;
  const std::int64_t in_all =
      solve_scalar(both, require_method(Family::root, method), options, &both).evaluations.f;
  return {both.narrowed_at.value_or(in_all), in_all};
}

double any_double(Dice& dice) { return (dice.one_in(2) ? 1 : -1) * dice.power_of_ten(-300, 308); }

/// Continuous and rising through `root`, but with slopes that mislead interpolation.
Callable awkward(Dice& dice, double root, double span) {
  const double left = dice.power_of_ten(-0.7, 1.3);
  const double right = dice.one_in(2) ? left : dice.power_of_ten(-0.7, 1.3);
  const double tilt = dice.power_of_ten(-30, 30);
  const double reach = dice.one_in(2) ? infinity : dice.power_of_ten(-6, 0);
  const double wobble = dice.one_in(2) ? 0 : 0.9;
  return [=](double x) {
    const double t = std::min(std::abs((0.5 * x - 0.5 * root) / span), reach);
    const double size = (x < root ? std::pow(t, left) : tilt * std::pow(t, right)) *
                        (1 + wobble * std::sin(3 * std::log(t + 1e-300)));
    return std::copysign(std::max(size, 1e-320), x < root ? -1 : 1);
  };
}

/// Keeps the root in whichever part is larger, and hints that it is next to an end.
Callable adversary(Range bracket) {
  return [open = bracket, size = 1.0](double x) mutable {
    const bool left = x <= open.lo || (x < open.hi && x - open.lo < open.hi - x);
    if (strictly_inside(open, x)) (left ? open.lo : open.hi) = x;
    size *= 0.1;
    return left ? -size : size;
  };
}

}  // namespace

TEST_CASE("property: auto needs at most twice bisection's count plus four, and at most 200") {
  Dice dice(setting("NADIR_SEED", 1));
  for (std::uint64_t i = 0; i < setting("NADIR_PROBLEMS", 3000); ++i) {
    const bool vast = dice.one_in(3);
    const Range bracket = vast ? spanning(any_double(dice), any_double(dice))
                               : spanning(dice.between(-9, 9), dice.between(-9, 9));
    const double root =
        vast && dice.one_in(2)
            ? from_ordinal(ordinal(bracket.lo) / 2 + ordinal(bracket.hi) / 2 + 12345)
            : part_way(bracket.lo, bracket.hi, dice.power_of_ten(-6, -0.01));
    if (!strictly_inside(bracket, root)) continue;
    SolveOptions options;
    options.goal = Goal::root;
    options.domain = bracket;
    options.proof_follows = true;  // so no search for other roots follows a seeming pole
    options.tolerance.absolute = dice.one_in(2) ? 0 : std::abs(root) * dice.power_of_ten(-14, -4);
    const Callable f = awkward(dice, root, 0.5 * bracket.hi - 0.5 * bracket.lo);
    INFO(fmt::format("case {}: root {} in [{}, {}], xtol {}", i, root, bracket.lo, bracket.hi,
                     options.tolerance.absolute));
    const Cost cost = cost_of(f, "auto", options);
    CHECK(cost.to_tolerance <= 2 * cost_of(f, "bisection", options).to_tolerance + 4);
    CHECK(cost.in_all <= 200);
    CHECK(cost_of(adversary(bracket), "auto", options).in_all <= 200);
  }
}

}  // namespace nadir::testing
