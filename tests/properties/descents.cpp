// Every descent method on planted problems of two variables: `ok` must mean a minimum.
#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// A formula in the capitals U and V, with all its local minima.
struct Landscape {
  const char* formula;
  std::vector<std::array<double, 2>> minima;
};

// clang-format off
const std::vector<Landscape> landscapes = {
  {"U^2+V^2", {{0, 0}}}, {"U^2+1e4*V^2+1", {{0, 0}}}, {"U^4+V^2", {{0, 0}}}, {"(U^2+V^2)^2-2", {{0, 0}}},
  {"100*(V-U^2)^2+(1-U)^2", {{1, 1}}}, {"(U^2-1)^2+V^2", {{-1, 0}, {1, 0}}}, {"cosh(U)+exp(V)-V", {{0, 0}}},
  {"-exp(-U^2-V^2)", {{0, 0}}}, {"sqrt(1+U^2+V^2)", {{0, 0}}}, {"U-log(U)+V^2", {{1, 0}}},
  {"U^3-3*U+V^2", {{1, 0}}}, {"abs(U)+V^2", {{0, 0}}}, {"abs(U)+3*abs(V)", {{0, 0}}},
  {"3*U^4-4*U^3+V^2", {{1, 0}}}, {"max(U^2, (V-1)^2)+V^2+U^2", {{0, 0.5}}},
  {"10*abs(V-U^2)+(1-U)^2", {{1, 1}}}, {"U+V+30*abs(U^2+V^2-2)", {{-1, -1}}}, {"U^2+V^2-abs(V)", {{0, -0.5}, {0, 0.5}}},
  {"(1-abs(U*V))^2+0.1*(U^2+V^2)", {{0.948683, 0.948683}, {-0.948683, 0.948683}, {0.948683, -0.948683}, {-0.948683, -0.948683}}},
  {"3*sqrt(U^2+V^2)+hypot(U-3, V+1)", {{0, 0}}},
  // No minimum at all.
  {"(tanh(U)-1)^2+V^2", {}}, {"sqrt(U^2+1)-U+V^2", {}},
  {"exp(U)+V^2+1", {}}, {"abs(U)-V^2", {}}, {"log(abs(U)+abs(V))", {}}, {"abs(U)+exp(V)", {}},
  {"U^2-V^2", {}}, {"U^3+V^2", {}}, {"U^2-V^4", {}}, {"exp(U)+V^2", {}}, {"U+V^2", {}}, {"1/(1+U^2+V^2)", {}},
  {"log(U^2+V^2)", {}}, {"-1/(U^2+V^2)", {}}, {"U^2+(U*V-1)^2", {}}, {"(V-U^2)*(V-2*U^2)", {}},
};
// clang-format on

}  // namespace

TEST_CASE("property: a descent that is called ok has reached a minimum") {
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 10;
  const Words methods = method_names(Family::descent);
  std::uint64_t solved = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const Landscape& landscape = dice.pick(landscapes);
    const double height = dice.one_in(2) ? dice.power_of_ten(-2, 2) : dice.power_of_ten(-50, 50);
    const double unit = dice.one_in(2) ? dice.power_of_ten(-1, 1) : dice.power_of_ten(-12, 12);
    const Vector centre = {unit * dice.between(-5, 5), unit * dice.between(-5, 5)};
    const double shear = dice.one_in(2) ? 0 : dice.between(-1, 1);
    const std::string v = fmt::format("((y-({}))/{})", centre[1], unit);
    const std::string u = fmt::format("((x-({}))/{}+({})*{})", centre[0], unit, shear, v);
    std::string formula = number_text(height) + "*(";
    for (const char c : std::string_view(landscape.formula))
      formula += c == 'U' ? u : c == 'V' ? v : std::string(1, c);
    formula += ")";
    const std::string from = fmt::format("{},{}", centre[0] + unit * dice.between(-3, 3),
                                         centre[1] + unit * dice.between(-3, 3));
    const std::string& method = dice.one_in(3) ? methods.front() : dice.pick(methods);
    const bool takes_values = method == "auto" || method == "model";
    const std::string derivatives = takes_values && dice.one_in(2) ? "none"
                                    : dice.one_in(4)               ? "central"
                                                                   : "exact";
    INFO(fmt::format("{}: nadir min '{}' --from {} -m {} --derivatives {}", landscape.formula,
                     formula, from, method, derivatives));
    const auto result = solve<DescentResult>(
        Command::min, formula,
        {{"from", from}, {"method", method}, {"derivatives", derivatives}, {"max-iter", "500"}});
    if (!result.verdict.ok()) continue;
    ++solved;
    CHECK(std::isfinite(result.fx));
    const double found_v = (result.x[1] - centre[1]) / unit;
    const double found_u = (result.x[0] - centre[0]) / unit + shear * found_v;
    // Values place the flattest of these to the fourth root of the precision.
    CHECK(std::any_of(landscape.minima.begin(), landscape.minima.end(), [&](const auto& minimum) {
      return std::hypot(found_u - minimum[0], found_v - minimum[1]) < 2e-3;
    }));
  }
  MESSAGE(count << " problems, " << solved << " solved");
  CHECK(solved > count / 4);
}

}  // namespace nadir::testing
