#include "properties/trees.hpp"

#include "base/text.hpp"

namespace nadir::testing {

std::string random_constant(Dice& dice) {
  return dice.one_in(2) ? std::to_string(1 + dice.below(9))
                        : fmt::format("{:.2f}", dice.between(0.05, 5));
}

std::string random_tree(Dice& dice, const Words& names, std::size_t depth) {
  static const Words smooth = {"exp",  "log",  "sqrt", "sin",   "cos", "tan", "atan",
                               "tanh", "sinh", "cbrt", "log1p", "erf", "asin"};
  const std::string c = random_constant(dice);
  if (depth == 0) {
    const std::string& x = dice.pick(names);
    return dice.pick(Words{x, x, x, "(" + x + "-" + c + ")", "(" + c + "*" + x + ")",
                           "(-" + x + ")", "(" + x + "^2)", "(" + x + "^3-" + c + "*" + x + ")"});
  }
  const std::string a = random_tree(dice, names, depth - 1);
  const std::string b = dice.one_in(4) ? c : random_tree(dice, names, dice.below(depth));
  if (dice.one_in(3)) return dice.pick(smooth) + "(" + a + ")";
  if (dice.one_in(8))
    return dice.pick(
        Words{"abs(" + a + ")", "min(" + a + "," + b + ")", "max(" + a + "," + b + ")"});
  return "(" +
         dice.pick(Words{a + "+" + b, a + "-" + b, a + "*" + b, a + "/" + b, b + "/" + a, a + "^2",
                         "exp(-" + a + ")"}) +
         ")";
}

double random_start(Dice& dice) { return std::round(dice.between(-400, 500)) / 100; }

std::vector<Json> batch_results(const std::vector<Json>& rows) {
  std::string text;
  for (const Json& row : rows) text += row.dump() + "\n";
  std::vector<Json> results;
  for (const std::string& line : run_nadir({"batch", "-", "-f", "jsonl"}, text).lines())
    results.push_back(Json::parse(line));
  REQUIRE(results.size() == rows.size());
  return results;
}

}  // namespace nadir::testing
