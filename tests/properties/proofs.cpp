// The proofs on planted problems, and their agreement with the local solvers.
#include "properties/planted.hpp"

namespace nadir::testing {
namespace {

std::string interval_option(const Planted& problem) {
  return fmt::format("{},{}", problem.interval.lo, problem.interval.hi);
}

bool lies_in(const ProvedPoint& point, double x, double grain) {
  return point.interval.lo - grain <= x && x <= point.interval.hi + grain;
}

}  // namespace

TEST_CASE("property: a complete list has every planted root, once") {
  Dice dice(setting("NADIR_SEED", 1));
  for (std::uint64_t i = 0; i < setting("NADIR_PROBLEMS", 3000) / 10; ++i) {
    const Planted problem = Planted::draw(dice, Goal::root);
    const std::string in = interval_option(problem);
    INFO("nadir root '" << problem.formula() << "' --all --in " << in);
    const auto proof =
        solve<ProofResult>(Command::root, problem.formula(), {{"in", in}, {"all", ""}});
    // Heavy cancellation may use up the budget, which is honest.
    CHECK((proof.complete() || problem.shape->judged == Judged::by_formula));
    if (!proof.complete()) continue;
    std::size_t planted = 0;
    for (const double root : problem.solutions()) {
      if (!contains(problem.interval, root)) continue;
      ++planted;
      CHECK(
          std::count_if(proof.results.begin(), proof.results.end(), [&](const ProvedPoint& point) {
            return lies_in(point, root, problem.grain());
          }) == 1);
    }
    const auto proved =
        std::count_if(proof.results.begin(), proof.results.end(),
                      [](const ProvedPoint& point) { return point.proof() != Proof::possible; });
    CHECK(static_cast<std::size_t>(proved) <= planted);
    // The default solver falls back on this proof, so it finds a root just when there is one.
    const auto local = solve<ScalarResult>(Command::root, problem.formula(), {{"in", in}});
    CHECK(local.verdict.ok() == (planted > 0));
  }
}

TEST_CASE("property: no point and no local minimum is below a proved bound") {
  Dice dice(setting("NADIR_SEED", 1));
  std::uint64_t proved = 0;
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 10;
  for (std::uint64_t i = 0; i < count; ++i) {
    const Planted problem = Planted::draw(dice, Goal::minimum);
    const std::string in = interval_option(problem);
    INFO("nadir min '" << problem.formula() << "' --global --in " << in);
    Job local(problem_of(Command::min, problem.formula(), {{"in", in}}));
    const auto proof =
        solve<ProofResult>(Command::min, problem.formula(), {{"in", in}, {"global", ""}});
    if (!proof.verdict.ok()) continue;
    ++proved;
    std::vector<double> candidates = problem.solutions();
    candidates.insert(candidates.end(), {problem.interval.lo, problem.interval.hi});
    CHECK(std::any_of(candidates.begin(), candidates.end(),
                      [&](double x) { return std::abs(x - proof.x) <= problem.grain(); }));
    candidates.insert(candidates.end(), {problem.start, local.run().x()[0]});
    const double floor = proof.bound.value_or(Range{infinity, infinity}).lo;
    for (const double x : candidates) {
      if (contains(problem.interval, x))
        CHECK_FALSE(local.formula()->value_at(x) <
                    floor - 1e-7 * std::abs(floor) - 1e-9 * problem.height);
    }
  }
  CHECK(proved > count * 2 / 3);
}

}  // namespace nadir::testing
