// What `auto` promises of its start: no worse answer, no leap over a pole, and the best point when
// it fails.
#include <numbers>

#include "base/text.hpp"
#include "properties/trees.hpp"
#include "solve/descent/descent.hpp"

namespace nadir::testing {
namespace {

/// A formula that rises to infinity at poles, and which stretch between them a point is on.
struct Walled {
  const char* formula;  ///< {0} is a weight, and {1} a place that draws the search.
  std::size_t variables;
  double (*stretch)(const Vector& x);
};

double side_of_one(const Vector& x) { return sign_of(x[0] - 1); }
double side_of_diagonal(const Vector& x) { return sign_of(x[0] - x[1]); }
double branch_of_tan(const Vector& x) { return std::round(x[0] / std::numbers::pi); }
double branch_of_gamma(const Vector& x) { return std::min(0.0, std::floor(x[0])); }

const std::vector<Walled> walled_formulas = {
    {"{0}/(x-1)^2+(x-({1}))^2", 1, side_of_one},
    {"{0}/(x^2-2x+1)+(x-({1}))^2", 1, side_of_one},
    {"-{0}*log(abs(x-1))+(x-({1}))^2", 1, side_of_one},
    {"{0}*tan(x)^2+(x-({1}))^2", 1, branch_of_tan},
    {"{0}*lgamma(x)+(x-({1}))^2", 1, branch_of_gamma},
    {"{0}/(x-y)^2+(x-({1}))^2+y^2", 2, side_of_diagonal},
    {"{0}*tan(x)^2+(x-y)^2+(y-({1}))^2", 2, branch_of_tan},
    {"{0}*lgamma(x)+(x-y)^2+(y-({1}))^2", 2, branch_of_gamma},
};

/// A black box that knows the lowest value that it has given.
class Remembering final : public Function {
 public:
  explicit Remembering(Function& inner) : inner_(inner) {}
  double value(std::span<const double> x) override {
    const double f = inner_.value(x);
    if (std::isfinite(f)) lowest = std::min(lowest, f);
    return f;
  }

  double lowest = infinity;

 private:
  Function& inner_;
};

Vector point_of(const Json& x) { return x.is_array() ? x.get<Vector>() : Vector{x.get<double>()}; }

}  // namespace

TEST_CASE("property: an answer of auto is no worse than the start") {
  Dice dice(setting("NADIR_SEED", 1));
  std::vector<Json> rows(setting("NADIR_PROBLEMS", 3000) / 10);
  for (Json& row : rows) {
    const Words names = dice.one_in(4) ? Words{"x", "y"} : Words{"x"};
    std::string formula = random_tree(dice, names, 2);
    Json start = Json::array();
    for (const std::string& x : names) {
      // Each falls without bound on one side, and has a minimum on the other.
      formula += fmt::format(fmt::runtime(dice.pick(Words{"+{0}^2+3/{0}", "+{0}^3-9*{0}"})), x);
      start.push_back(random_start(dice));
    }
    row = {{"command", "min"}, {"formula", formula}, {"from", start}};
  }
  const std::vector<Json> results = batch_results(rows);
  std::size_t judged = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    INFO(rows[i].dump(), " gave ", results[i].dump());
    if (results[i]["ok"] == false) continue;
    Job job(problem_of(Command::min, rows[i]["formula"], {{"from", as_option(rows[i]["from"])}}));
    const double at_start = job.formula()->value(point_of(rows[i]["from"]));
    if (!std::isfinite(at_start)) continue;
    ++judged;
    CHECK(results[i]["fx"].get<double>() <= at_start + 1e-9 * (1 + std::abs(at_start)));
  }
  CHECK(4 * judged > rows.size());
}

TEST_CASE("property: auto finds the minimum between the poles that surround its start") {
  Dice dice(setting("NADIR_SEED", 1));
  std::vector<Json> rows(setting("NADIR_PROBLEMS", 3000) / 10);
  std::vector<const Walled*> drawn;
  for (Json& row : rows) {
    const Walled& walled = *drawn.emplace_back(&dice.pick(walled_formulas));
    Vector start(walled.variables);
    for (double& x : start) x = dice.between(-6, 6);
    row = {{"command", "min"},
           {"formula", fmt::format(fmt::runtime(walled.formula), dice.power_of_ten(-1, 1),
                                   dice.between(-9, 9))},
           {"from", start}};
    if (walled.variables > 1 && dice.one_in(3)) row["subject-to"] = "x+y<=30";
  }
  const std::vector<Json> results = batch_results(rows);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    INFO(rows[i].dump(), " gave ", results[i].dump());
    REQUIRE(results[i]["ok"] == true);
    CHECK(drawn[i]->stretch(point_of(results[i]["x"])) ==
          drawn[i]->stretch(point_of(rows[i]["from"])));
  }
}

TEST_CASE("property: when auto fails or is stopped, it reports the lowest value that it has seen") {
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 20;
  std::uint64_t judged = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::string formula = "exp(x)+abs(y)+" + random_tree(dice, {"x", "y"}, 2);
    const std::string from = fmt::format("{},{}", random_start(dice), random_start(dice));
    const std::string budget = std::to_string(1 + dice.below(dice.one_in(2) ? 100 : 3000));
    INFO(fmt::format("nadir min '{}' --from {} --max-evals {}", formula, from, budget));
    Job job(problem_of(Command::min, formula, {{"from", from}, {"max-evals", budget}}));
    Remembering f(*job.formula());
    const DescentResult result = descend(f, default_method(Family::descent), job.options());
    if (result.verdict.ok() || std::isinf(f.lowest)) continue;
    ++judged;
    CHECK(result.fx <= f.lowest + 4 * eps * std::abs(f.lowest) + smallest_normal);
  }
  CHECK(4 * judged > count);
}

}  // namespace nadir::testing
