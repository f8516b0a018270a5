// Every method of one variable on planted problems: `ok` must mean right.
#include "base/text.hpp"
#include "properties/planted.hpp"

namespace nadir::testing {
namespace {

/// Passes calls on, counting them and noting any outside the domain.
class Watched final : public Function {
 public:
  Watched(Function& inner, Range domain) : inner_(inner), domain_(domain) {}

  double value(std::span<const double> x) override {
    ++values;
    return inner_.value_at(noted(x[0]));
  }
  Enclosers* enclosers() override { return inner_.enclosers(); }
  [[nodiscard]] bool has_pieces() const override { return inner_.has_pieces(); }
  Jet jet(double x) override {
    ++jets;
    return inner_.jet(noted(x));
  }

  std::int64_t values = 0, jets = 0;
  bool strayed = false;

 private:
  double noted(double x) {
    strayed = strayed || !contains(domain_, x) || !std::isfinite(x);
    return x;
  }

  Function& inner_;
  Range domain_;
};

class NestingCheck final : public Observer {
 public:
  void on(const ScalarRow& row) override {
    if (last_ && row.interval)
      nested = nested && contains(*last_, row.interval->lo) && contains(*last_, row.interval->hi);
    last_ = row.interval;
  }

  bool nested = true;

 private:
  std::optional<Range> last_;
};

OptionList draw_options(Dice& dice, const Planted& problem, const Method& method) {
  OptionList options = {{"method", std::string(method.name)}};
  const std::size_t given = dice.below(4);
  if (given != 0)
    options.emplace_back("in", fmt::format("{},{}", problem.interval.lo, problem.interval.hi));
  if (given <= 1) options.emplace_back("from", number_text(problem.start));
  if (dice.one_in(2))
    options.emplace_back("xtol", number_text(problem.unit * dice.power_of_ten(-12, -3)));
  if (dice.one_in(3) && problem.shape->judged == Judged::by_values)
    options.emplace_back("derivatives", method.derivatives == 0 ? "none" : "central");
  if (method.name == "quasi-newton") {
    const double curvature = problem.height / problem.unit / problem.unit * dice.between(1, 6);
    options.emplace_back("curvature", number_text(std::clamp(curvature, 1e-300, 1e300)));
  }
  return options;
}

std::string command_line(const Problem& problem, const OptionList& options) {
  std::string text =
      fmt::format("nadir {} '{}'", name_of(problem.command), problem.formula.value_or(""));
  for (const auto& [name, value] : options) text += fmt::format(" --{} {}", name, value);
  return text;
}

Range padded(Range range, double margin) { return {range.lo - margin, range.hi + margin}; }

/// Within the tolerance of a true solution, or as near as doubles can tell.
bool is_true_solution(const Planted& problem, const Job& job, const ScalarResult& result) {
  const SolveOptions& options = job.options();
  const auto f = [&](double x) { return job.formula()->value_at(x); };
  if (!std::isfinite(result.x) || !std::isfinite(result.fx)) return false;
  std::vector<double> solutions = problem.solutions();
  for (const int side : {-1, 1}) {
    const double end = end_of(options.domain, side);
    const bool lowest_nearby =
        std::isfinite(end) && f(end - side * 1e-9 * (problem.unit + std::abs(end))) >= f(end);
    if (problem.goal == Goal::minimum && lowest_nearby) solutions.push_back(end);
  }
  // A difference spans about 1e-5 of the scale of x, which is taken to be 1 if nothing says more.
  const bool by_differences =
      options.derivatives == Derivatives::central && problem.goal != Goal::root;
  const double scale = std::max(
      problem.unit,
      std::min(1.0, options.from.empty() ? width(options.domain) : std::abs(problem.start)));
  const double blur = by_differences ? 1e-5 * (scale + std::abs(problem.centre)) : 0;
  return std::any_of(solutions.begin(), solutions.end(), [&](double solution) {
    const double distance = std::abs(result.x - solution);
    if (result.interval && !contains(padded(*result.interval, problem.grain()), solution))
      return false;
    if (const std::optional<double> bound = result.verdict.evidence().error_bound)
      return distance <= *bound + problem.grain();
    if (distance <= options.tolerance.at(result.x) + problem.grain() + blur) return true;
    const double gap = problem.goal == Goal::root ? std::abs(result.fx) : result.fx - f(solution);
    if (distance < 0.1 * problem.unit && gap <= 16 * eps * std::abs(f(solution)) + 1e-305)
      return true;
    // A method that rounding stops sooner must own up to it with an interval that holds the truth.
    const bool enclosed =
        result.interval && contains(padded(*result.interval, problem.grain()), solution);
    const double size =
        problem.shape->judged == Judged::by_formula ? problem.height : std::abs(f(solution));
    const double near =
        100 * problem.grain() + (options.tolerance.is_given() ? 0 : 1e-8 * problem.unit);
    return enclosed && (distance <= near || gap <= (by_differences ? 1e-9 : 1e-12) * size);
  });
}

struct Tally {
  std::uint64_t solved = 0, false_successes = 0;
};

void check_run(const Planted& problem, const Method& method, const OptionList& options,
               Tally& tally) {
  Job job(problem_of(problem.goal == Goal::root ? Command::root : Command::min, problem.formula(),
                     options));
  INFO(fmt::format("{}: {}", problem.shape->formula, command_line(job.problem(), options)));
  Watched watched(*job.formula(), job.options().domain);
  NestingCheck intervals;
  const ScalarResult result =
      solve_scalar(watched, method, job.options(), &intervals, Labels::without);
  const bool false_success = result.verdict.ok() && !is_true_solution(problem, job, result);
  tally.solved += result.verdict.ok() ? 1U : 0U;
  tally.false_successes += false_success ? 1U : 0U;
  CHECK_FALSE(false_success);
  CHECK_FALSE(watched.strayed);
  CHECK(result.evaluations.f < 20'000);
  if (method.start == Start::interval && is_bounded(job.options().domain)) CHECK(intervals.nested);
  if (job.options().derivatives == Derivatives::exact) {
    CHECK(result.evaluations.f >= watched.values);
    CHECK(result.evaluations.df >= watched.jets);
  } else if (job.options().derivatives == Derivatives::none) {
    CHECK(result.evaluations.f == watched.values);
    CHECK(result.evaluations.df + watched.jets == 0);
  }
  if (problem.goal == Goal::root) return;

  Job mirror(problem_of(Command::max, "-(" + problem.formula() + ")", options));
  const ScalarResult mirrored =
      solve_scalar(*mirror.formula(), method, mirror.options(), nullptr, Labels::without);
  CHECK(mirrored.verdict.status() == result.verdict.status());
  CHECK(number_text(mirrored.x) == number_text(result.x));
  CHECK(number_text(-mirrored.fx) == number_text(result.fx));
}

void check_family(Family family) {
  std::vector<const Method*> methods;
  for (const Method& method : all_methods()) {
    // The planted equations are not typed as x = g(x); random_trees.cpp has some that are.
    if (method.family == family && method.trait != Trait::fixed_point) methods.push_back(&method);
  }
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000);
  Tally tally;
  for (std::uint64_t i = 0; i < count; ++i) {
    const Planted problem =
        Planted::draw(dice, family == Family::root ? Goal::root : Goal::minimum);
    const Method& method = dice.one_in(4) ? default_method(family) : *dice.pick(methods);
    check_run(problem, method, draw_options(dice, problem, method), tally);
  }
  MESSAGE(count << " problems, " << tally.solved << " solved, " << tally.false_successes
                << " false successes");
  CHECK(tally.solved > count / 3);  // a solver that always fails never lies
}

}  // namespace

TEST_CASE("property: a root that is called ok is one") { check_family(Family::root); }
TEST_CASE("property: a minimum that is called ok is one") { check_family(Family::minimum); }

}  // namespace nadir::testing
