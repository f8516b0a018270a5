// The default root method's bound on evaluations, against functions that are built to defeat it.
#include "nadir/nadir.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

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
    const double size = (x < root ? std::pow(t, left) : tilt * std::pow(t, right)) * (1 + wobble * std::sin(3 * std::log(t + 1e-300)));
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
    const Range bracket = vast ? spanning(any_double(dice), any_double(dice)) : spanning(dice.between(-9, 9), dice.between(-9, 9));
    const double root = vast && dice.one_in(2) ? from_ordinal(ordinal(bracket.lo) / 2 + ordinal(bracket.hi) / 2 + 12345)
                                               : part_way(bracket.lo, bracket.hi, dice.power_of_ten(-6, -0.01));
    if (!strictly_inside(bracket, root)) continue;
    const Options options{.in = bracket, .xtol = dice.one_in(2) ? 0 : std::abs(root) * dice.power_of_ten(-14, -4)};
    const Callable f = awkward(dice, root, 0.5 * bracket.hi - 0.5 * bracket.lo);
    Options by_halving = options;
    by_halving.method = "bisection";
    INFO(fmt::format("case {}: root {} in [{}, {}], xtol {}", i, root, bracket.lo, bracket.hi, options.xtol));
    const std::int64_t count = find_root(f, options).evaluations.f;
    CHECK(count <= 2 * find_root(f, by_halving).evaluations.f + 4);
    CHECK(count <= 200);
    CHECK(find_root(adversary(bracket), options).evaluations.f <= 200);
  }
}

}  // namespace nadir::testing
