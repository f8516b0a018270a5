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

std::string random_wide_tree(Dice& dice, std::size_t depth) {
  // u and v are subtrees, c is a decimal and n a small whole number.
  // clang-format off
  static const Words shapes = {
      "({u}<{c} ? {v} : {u})", "({u}>={n} ? {c} : {v})", "(x>{c} && {u}<{n} ? {u} : {v})",
      "floor({u})", "ceil({u}/{n})", "round({u})", "round({u},1)", "mod({u},{n})", "mod({u},{c})",
      "({c}*ceil(x/{n})+{n}/x)", "({u}-{c}*floor(x))", "min(floor({u}),{v})",
      "sum(cos(k*{u})/k,k,1,{n})", "prod({u}-k,k,1,{n})", "mean(abs({u}-k),k,0,floor({n}/2))",
      "sum(choose(3,2*k)*{u}^k,k,0,{n})", "choose(floor({u}),{n})", "choose({n},{u})",
      "erfc({u})", "normcdf({u})", "erfinv({u}/5)", "gamma({u})", "lgamma({u})", "digamma({u})",
      "beta({u},{c})", "lambertw({u})", "besselj({n},{u})", "bessely({n},{u})", "gamma_p({c},{u})",
      "gamma_q({n},{u})", "sind(40*{u})", "tand(30*{u})", "atan2({u},{v})", "hypot({u},{v},{c})"};
  // clang-format on
  if (depth == 0) return random_tree(dice, {"x"}, dice.one_in(4) ? 1 : 0);
  const std::string u = random_wide_tree(dice, depth - 1);
  const std::string v = random_wide_tree(dice, dice.below(depth));
  const std::string c = random_constant(dice);
  const std::size_t n = 1 + dice.below(4);
  return fmt::format(fmt::runtime(dice.pick(shapes)), fmt::arg("u", u), fmt::arg("v", v),
                     fmt::arg("c", c), fmt::arg("n", n));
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
