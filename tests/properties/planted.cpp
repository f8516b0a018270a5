#include "properties/planted.hpp"

#include "base/text.hpp"

namespace nadir::testing {
namespace {

// A capital T stands for the scaled variable.
// clang-format off
const std::vector<PlantedShape> root_shapes = {
  {"T", {0}}, {"T^2", {0}}, {"T^3", {0}}, {"T^4*(2+sin(T))", {0}}, {"T^5*exp(T/4)", {0}}, {"T^9", {0}},
  {"expm1(T)", {0}}, {"tanh(3*T)", {0}}, {"atan(50*T)", {0}}, {"cbrt(T)", {0}}, {"abs(T)", {0}},
  {"sign(T)*sqrt(abs(T))", {0}}, {"max(T, 20*T)", {0}}, {"max(-1, min(1, 9*T))", {0}},
  {"T*exp(-T^2)", {0}}, {"T*(T-1)", {0, 1}}, {"T*(T-1)*(T+0.01)", {-0.01, 0, 1}},
  {"T^2*(T-1)", {0, 1}}, {"log1p(T)", {0}}, {"sqrt(T+1)-1", {0}}, {"sqrt(T)", {0}},
  {"T*sqrt(T^2-1)", {-1, 1}}, {"T/(T-1)", {0}}, {"T/(T-1)^2", {0}}, {"T<1 ? T : -1", {0}},
  {"T^3-3*T+2", {-2, 1}, Judged::by_formula}, {"(exp(T)-1)/T-expm1(1)", {1}, Judged::by_formula},
  // No root at all.
  {"cosh(9*T)-sinh(9*T)", {}, Judged::by_formula}, {"sqrt(T^2+1)-T", {}, Judged::by_formula},
  {"1/T", {}}, {"1/T^3", {}}, {"1/T+T", {}}, {"1/cbrt(T)", {}}, {"T<0 ? T-1 : T+1", {}},
  {"T<0 ? T : T+1", {}}, {"floor(T)+0.5", {}}, {"T/abs(T)", {}}, {"T^2+1", {}}, {"T^2+1e-6", {}},
  {"exp(T)", {}}, {"exp(-T^2)", {}}, {"1/(1+T^2)", {}}, {"2+sin(T)", {}}, {"sqrt(T)+1", {}},
};

const std::vector<PlantedShape> minimum_shapes = {
  {"T^2", {0}}, {"T^2+1", {0}}, {"T^4", {0}}, {"T^6-3", {0}}, {"T^2*(2+tanh(T))", {0}}, {"cosh(T)", {0}},
  {"exp(T)-T", {0}}, {"sqrt(1+T^2)", {0}}, {"-exp(-T^2)", {0}}, {"log1p(T^2)", {0}}, {"abs(T)", {0}},
  {"max(-T, 30*T)+1", {0}}, {"sqrt(abs(T))", {0}}, {"abs(T)^1.5", {0}}, {"abs(T)+T^2", {0}},
  {"(T^2-1)^2", {-1, 1}}, {"T^3-3*T", {1}}, {"3*T^4-4*T^3", {1}}, {"T+1/T", {1}}, {"T-log(T)", {1}},
  {"sqrt(T)", {0}}, {"T<0 ? 1-T : T", {0}}, {"T^2+1/T^2", {-1, 1}},
  // No minimum but at an end.
  {"T", {}}, {"T^3", {}}, {"T^5+T", {}}, {"-T^2", {}}, {"-T^4", {}}, {"exp(T)", {}}, {"1/T", {}},
  {"-1/T^2", {}}, {"T^2-1/abs(T)", {}}, {"log(abs(T))", {}}, {"log(T)", {}}, {"-abs(T)", {}},
};
// clang-format on

}  // namespace

Planted Planted::draw(Dice& dice, Goal goal) {
  Planted problem{};
  problem.goal = goal;
  problem.shape = &dice.pick(goal == Goal::root ? root_shapes : minimum_shapes);
  problem.unit = dice.one_in(2) ? dice.power_of_ten(-2, 2) : dice.power_of_ten(-150, 150);
  problem.height = dice.one_in(2) ? dice.power_of_ten(-2, 2) : dice.power_of_ten(-150, 150);
  problem.centre =
      dice.one_in(5) ? 0 : problem.unit * dice.between(-5, 5) * (dice.one_in(8) ? 1e3 : 1);
  const auto somewhere = [&](double lo, double hi) {
    return problem.centre + problem.unit * dice.between(lo, hi);
  };
  problem.interval = dice.one_in(4) ? spanning(somewhere(-5, 5), somewhere(-5, 5))
                                    : Range{somewhere(-5, 0), somewhere(0, 5)};
  problem.start = confine(part_way(problem.interval.lo, problem.interval.hi, dice.between(0, 1)),
                          problem.interval);
  return problem;
}

std::string Planted::formula() const {
  const std::string t = fmt::format("((x-({}))/{})", centre, unit);
  std::string text = number_text(height) + "*(";
  for (const char c : std::string_view(shape->formula)) text += c == 'T' ? t : std::string(1, c);
  return text + ")";
}

std::vector<double> Planted::solutions() const {
  std::vector<double> xs;
  for (const double t : shape->solutions) xs.push_back(centre + unit * t);
  return xs;
}

}  // namespace nadir::testing
