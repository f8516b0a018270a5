// Random formulas with random methods and options, through the real program: `ok` must mean right.
#include "base/text.hpp"
#include "properties/oracle.hpp"
#include "properties/trees.hpp"

namespace nadir::testing {
namespace {

Json random_descent(Dice& dice) {
  Words names = {"x", "y", "z"};
  names.resize(2 + dice.below(2));
  Words terms;
  Vector from;
  for (const std::string& x : names) {
    const std::string tree = random_tree(dice, names, dice.below(3));
    constexpr std::array shapes = {"{}^2+{}", "({}-{})^2", "{}^4+{}", "abs({}-{})"};
    terms.push_back(fmt::format(fmt::runtime(dice.pick(shapes)), x, tree));
    from.push_back(random_start(dice));
  }
  return {{"command", "min"},
          {"formula", joined(terms, "+")},
          {"from", from},
          {"method", dice.one_in(2) ? "auto" : dice.pick(Words{"bfgs", "lbfgs", "cg", "newton"})}};
}

Json random_problem(Dice& dice) {
  if (dice.one_in(6)) return random_descent(dice);
  const std::string command = dice.pick(Words{"root", "root", "min", "max"});
  Json row = {{"command", command},
              {"formula", random_tree(dice, {"x"}, 1 + dice.below(3)) + "-" +
                              (dice.one_in(2) ? random_constant(dice)
                                              : random_tree(dice, {"x"}, dice.below(3)))}};
  const double start = random_start(dice);
  if (dice.one_in(2)) {
    row["in"] = {start, std::round(start + dice.between(1, 12))};
  } else if (!dice.one_in(3)) {
    row["from"] = start;
  }
  const Family family = command == "root" ? Family::root : Family::minimum;
  const Method& method =
      require_method(family, dice.one_in(2) ? "auto" : dice.pick(method_names(family)));
  row["method"] = method.name;
  if (method.trait == Trait::fixed_point)
    row["formula"] = "x-(" + row["formula"].get<std::string>() + ")";
  if (dice.one_in(4)) row["xtol"] = dice.power_of_ten(-10, -3);
  if (method.derivatives == 0 && dice.one_in(6)) row["derivatives"] = "none";
  return row;
}

Json random_wide_problem(Dice& dice) {
  const std::string tree = random_wide_tree(dice, 1 + dice.below(2));
  const std::string rest = dice.one_in(2) ? random_tree(dice, {"x"}, 0) : random_constant(dice);
  Json row = {{"command", dice.pick(Words{"root", "root", "min", "max"})},
              {"formula", tree + "-" + rest},
              {"method", "auto"}};
  // Beside a pole of a special function a search can take a minute. Only answers are judged.
  row["timeout"] = 1;
  // A double, since with --precision an end is the number as typed.
  const double start = std::round(4 * random_start(dice)) / 4;
  if (dice.one_in(3)) {
    row["from"] = start;
  } else {
    row["in"] = {start, std::round(start + dice.between(1, 12))};
  }
  if (dice.one_in(4)) row["precision"] = Oracle::precise_digits;
  return row;
}

Oracle oracle_for(const Json& row) {
  const Goal goal = goal_of(find_problem_command(row["command"].get<std::string>()).value());
  return {goal, row["formula"],
          row.contains("in") ? Range{row["in"][0], row["in"][1]} : whole_line};
}

/// What values alone cannot show, as docs/limits.md says: a zero or a change of sign that is made
/// by rounding, and a limit at a point where the formula is undefined.
bool is_beyond_a_black_box(const Json& row, const Json& result) {
  return row.contains("derivatives") && row["command"] == "root" &&
         (result["fx"] == 0 || std::abs(result["x"].get<double>()) > 1e12);
}

struct TreeTally {
  int ok = 0, proved = 0, of_formulas = 0, false_successes = 0, excused = 0, could_miss = 0,
      missed = 0;
};

void judge_tree(const Json& row, const Json& result, TreeTally& tally) {
  INFO(row.dump(), " gave ", result.dump());
  Oracle oracle = oracle_for(row);
  const bool is_scalar_auto = row["method"] == "auto" && !row.value("from", Json()).is_array();
  tally.could_miss += is_scalar_auto ? 1 : 0;
  if (result["ok"] == false) {
    // A minimum beside a pole in --in is not the lowest point there, which `unbounded` rightly
    // says.
    if (!is_scalar_auto || (result["status"] == "unbounded" && row.contains("in"))) return;
    const double start = row.value("from", 0.0);
    tally.missed += oracle.scan(row.contains("in") ? Range{row["in"][0], row["in"][1]}
                                                   : Range{start - 5, start + 5})
                        ? 1
                        : 0;
    return;
  }
  ++tally.ok;
  tally.of_formulas += row.contains("derivatives") ? 0 : 1;
  tally.proved += result["proof"] == "unique" || result["proof"] == "exists" ? 1 : 0;
  const std::string fault = oracle.fault_in(result);
  if (!fault.empty() && is_beyond_a_black_box(row, result)) {
    ++tally.excused;
    return;
  }
  tally.false_successes += fault.empty() ? 0 : 1;
  CHECK_MESSAGE(fault.empty(), fault);
}

}  // namespace

TEST_CASE(
    "property: on random formulas, x, the interval and the error bound of an answer are true") {
  constexpr std::uint64_t rows_at_once = 500;
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 5;
  TreeTally tally;
  for (std::uint64_t done = 0; done < count; done += rows_at_once) {
    std::vector<Json> rows;
    while (rows.size() < std::min(rows_at_once, count - done)) rows.push_back(random_problem(dice));
    const std::vector<Json> results = batch_results(rows);
    for (std::size_t i = 0; i < rows.size(); ++i) judge_tree(rows[i], results[i], tally);
  }
  MESSAGE(count << " problems, " << tally.ok << " ok, " << tally.proved << " of "
                << tally.of_formulas << " proved, " << tally.false_successes << " false successes, "
                << tally.excused << " black-box zeros from rounding, " << tally.missed
                << " missed of " << tally.could_miss);
  CHECK(5 * tally.proved >= 4 * tally.of_formulas);
  CHECK(tally.missed <= 2 + tally.could_miss / 50);
}

TEST_CASE("property: so they are with conditionals, staircases, sums and special functions") {
  Dice dice(setting("NADIR_SEED", 1));
  std::vector<Json> rows(setting("NADIR_PROBLEMS", 3000) / 15);
  for (Json& row : rows) row = random_wide_problem(dice);
  const std::vector<Json> results = batch_results(rows);
  std::size_t judged = 0;
  std::size_t proved = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (results[i]["ok"] == false) continue;
    Oracle oracle = oracle_for(rows[i]);
    const std::string fault = oracle.fault_in(results[i]);
    if (oracle.was_out_of_reach()) continue;
    ++judged;
    proved += results[i]["proof"] == "none" ? 0 : 1;
    CHECK_MESSAGE(fault.empty(), fault, ": ", rows[i].dump(), " gave ", results[i].dump());
  }
  MESSAGE(rows.size() << " problems, " << judged << " answers judged, " << proved << " proved");
  CHECK((3 * judged > rows.size() && 5 * proved >= 4 * judged));
}

TEST_CASE("the oracle finds each fault that is planted in a right answer") {
  const auto fault_with = [](const Json& row, const Json& change) {
    Json result = Json::parse(run_nadir({"batch", "-", "-f", "jsonl"}, row.dump() + "\n").out);
    CHECK(oracle_for(row).fault_in(result).empty());
    result.update(change);
    return oracle_for(row).fault_in(result);
  };
  const Json root = {{"command", "root"},
                     {"formula", "x^2-2"},
                     {"in", {0, 2}},
                     {"method", "bisection"},
                     {"xtol", 1e-6}};
  CHECK(fault_with(root, {{"error_bound", 1e-12}}) == "no solution is within the error bound");
  CHECK(fault_with(root, {{"interval", {1.4142136, 1.4142137}}}) ==
        "the interval holds no solution");
  CHECK(fault_with(root, {{"error_bound", nullptr}}) == "the proof and the error bound disagree");
  const Json sharp = {
      {"command", "root"}, {"formula", "tan(x)-1"}, {"in", {0.5, 1}}, {"method", "auto"}};
  CHECK(!fault_with(sharp, {{"x", M_PI / 4 + 1e-14}}).empty());
  CHECK(!fault_with({{"command", "root"}, {"formula", "tan(x)"}, {"from", 3}, {"method", "newton"}},
                    {{"x", M_PI / 2}})
             .empty());
  const Json valley = {
      {"command", "min"}, {"formula", "x^2+exp(x)"}, {"in", {-1, 1}}, {"method", "golden"}};
  CHECK(!fault_with(valley, {{"error_bound", 1e-15}}).empty());
  CHECK(!fault_with(valley, {{"interval", {-0.35173371, -0.3517337}}}).empty());
  const Json wave = {
      {"command", "min"}, {"formula", "x^2+log(abs(x-3))"}, {"from", 0}, {"method", "newton"}};
  CHECK(!fault_with(wave, {{"x", 3}}).empty());
  const Json stairs = {
      {"command", "min"}, {"formula", "50ceil(x/12)+600/x"}, {"in", {20, 30}}, {"method", "auto"}};
  CHECK(fault_with(stairs, {{"x", 24 + 1e-14}, {"proof", "unique"}, {"error_bound", 1e-13}}) ==
        "x is on the high side of a jump, and f falls there");
  const Json teeth = {
      {"command", "min"}, {"formula", "floor(x)-x+x^2/9"}, {"in", {0, 2.5}}, {"method", "auto"}};
  const Json limit = {{"x", 1 - 1e-14},
                      {"fx", -8.0 / 9},
                      {"error_bound", 1e-13},
                      {"interval", nullptr},
                      {"proof", "unique"}};
  CHECK(oracle_for(teeth).fault_in(limit) == "f falls to a limit that it never takes");
  Json precise = sharp;
  precise["precision"] = Oracle::precise_digits;
  CHECK(fault_with(precise, {{"x_digits", "0.785398163397448309615660845720"}}) ==
        "the digits are not those of a solution");

  const Json bowl = {
      {"command", "min"}, {"formula", "(x-0.1)^2+cos(y)"}, {"from", {1, 2}}, {"method", "bfgs"}};
  CHECK(fault_with(bowl, {{"x", {0.1 + 1e-10, M_PI}}, {"error_bound", 1e-12}}) ==
        "the minimum is beyond the error bound");
  CHECK(fault_with(bowl, {{"x", {0.1, 0}}}) == "the Hessian is not positive definite");
  CHECK(
      !fault_with(bowl, {{"x", {0.1, 3.1}}, {"proof", "none"}, {"error_bound", nullptr}}).empty());
}

}  // namespace nadir::testing
