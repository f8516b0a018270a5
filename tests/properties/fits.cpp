// Common models, fitted with no start to noisy rows at any scale. The values that made the rows are
// the judge: least squares can only fit better than they do, and must stay near their curve.
#include <numbers>

#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// For x from 0 to 1. The parameters a and d are heights.
struct Shape {
  std::string formula;
  double (*curve)(double x, double b, double c);  ///< What a multiplies.
  Range b, c;
  bool may_be_far_from_zero = false;
};

const std::vector<Shape> fitted_shapes = {
    {"a*sin(b*x+c)+d",
     [](double x, double b, double c) { return std::sin(b * x + c); },
     {6, 50},
     {0, 6},
     true},
    {"a*cos(2*pi*(x-c)/b)+d",
     [](double x, double b, double c) { return std::cos(2 * std::numbers::pi * (x - c) / b); },
     {0.12, 0.8},
     {0, 1},
     true},
    {"a*exp(-b*x)*cos(c*x)+d",
     [](double x, double b, double c) { return std::exp(-b * x) * std::cos(c * x); },
     {1, 4},
     {10, 50}},
    {"a*exp(-((x-b)/c)^2)+d",
     [](double x, double b, double c) { return std::exp(-square((x - b) / c)); },
     {0.25, 0.75},
     {0.08, 0.2},
     true},
    {"a/(1+((x-b)/c)^2)+d",
     [](double x, double b, double c) { return 1 / (1 + square((x - b) / c)); },
     {0.25, 0.75},
     {0.05, 0.15},
     true},
    {"a/(1+exp(-b*(x-c)))+d",
     [](double x, double b, double c) { return 1 / (1 + std::exp(-b * (x - c))); },
     {8, 20},
     {0.3, 0.7},
     true},
    {"a/(1+(x/b)^c)+d",
     [](double x, double b, double c) { return 1 / (1 + std::pow(x / b, c)); },
     {0.2, 0.5},
     {2, 5}},
    {"a*exp(-(b*6.022e23*x)^c)+d",
     [](double x, double b, double c) { return std::exp(-std::pow(b * 6.022e23 * x, c)); },
     {4e-24, 8e-24},
     {1, 3}},
};

struct RandomFit {
  explicit RandomFit(Dice& dice)
      : shape(dice.pick(fitted_shapes)),
        x_unit(dice.one_in(2) ? 1 : dice.power_of_ten(-9, 9)),
        y_unit(dice.one_in(2) ? 1 : dice.power_of_ten(-9, 9)),
        origin(shape.may_be_far_from_zero && dice.one_in(3) ? 20 : 0),
        b(dice.between(shape.b.lo, shape.b.hi)),
        c(dice.between(shape.c.lo, shape.c.hi)) {
    const auto rows = static_cast<double>(30 + dice.below(30));
    const bool is_even = dice.one_in(2);
    for (int i = 1; i <= rows; ++i) {
      const double place = (i - (is_even ? 0 : dice.between(0, 1))) / rows;
      // Rounded, as a file would have it.
      const double x = std::stod(fmt::format("{:.6g}", (origin + place) * x_unit));
      const double noise = y_unit * dice.between(-0.02, 0.02);
      true_rss += square(noise);
      table += fmt::format("{},{}\n", x, truth(x) + noise);
    }
  }

  [[nodiscard]] double truth(double x) const {
    return y_unit * (shape.curve(x / x_unit - origin, b, c) + 2);
  }

  /// An alias meets the rows, and strays between them.
  [[nodiscard]] bool is_found_by(const Json& result) const {
    if (result["ok"] == false || result["rss"].get<double>() > true_rss) return false;
    const Vector p = result["x"];
    return std::ranges::all_of(std::array{0.2137, 0.4271, 0.6829}, [&](double place) {
      const double x = (origin + place) * x_unit;
      return std::abs(p[0] * shape.curve(x, p[1], p[2]) + p[3] - truth(x)) < 0.05 * y_unit;
    });
  }

  [[nodiscard]] Ran run(Words more) const {
    more.insert(more.begin(), {"fit", "y = " + shape.formula, "--data", "-", "--vars", "a,b,c,d",
                               "--summary", "-f", "json"});
    return run_nadir(more, table);
  }

  const Shape& shape;
  double x_unit, y_unit, origin, b, c;
  double true_rss = 0;
  std::string table = "x,y\n";
};

}  // namespace

TEST_CASE("property: a random fit finds the curve that made its rows, within harmless bounds too") {
  Dice dice(setting("NADIR_SEED", 1));
  const std::size_t count = setting("NADIR_PROBLEMS", 3000) / 50;
  std::size_t missed = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const RandomFit fit(dice);
    const Ran ran = fit.run(dice.one_in(3) ? Words{"--in", "0,inf"} : Words{});
    if (fit.is_found_by(ran.json())) continue;
    ++missed;
    MESSAGE(fit.shape.formula, " gave ", ran.out, " for\n", fit.table);
  }
  // The search for a start is no proof, so a long run may miss a few.
  CHECK(missed <= count / 100);
}

TEST_CASE("property: a fit from a random start is the best, or fails, or names a better one") {
  Dice dice(setting("NADIR_SEED", 1));
  for (std::size_t k = 0; k < setting("NADIR_PROBLEMS", 3000) / 150; ++k) {
    const RandomFit fit(dice);
    const Ran ran = fit.run({"--from", fmt::format("b={}", fit.b * dice.power_of_ten(-1, 1))});
    INFO(fit.shape.formula, " gave ", ran.out, ran.err, " for\n", fit.table);
    if (ran.code != 0) continue;
    const double rss = ran.json()["rss"];
    if (rss > 2 * fit.true_rss) CHECK(ran.says("better fit"));
    if (fit.is_found_by(ran.json())) CHECK_FALSE(ran.says("better fit"));
  }
}

TEST_CASE("property: a step is found in the right gap between rows, however many they are") {
  Dice dice(setting("NADIR_SEED", 1));
  for (const std::size_t rows : {40U, 700U, 12'000U}) {
    const std::size_t first_high = rows / 4 + dice.below(rows / 2);
    std::string table = "x,y\n";
    for (std::size_t i = 0; i < rows; ++i)
      table += fmt::format("{},{}\n", i, (i < first_high ? 1 : 3) + dice.between(-0.2, 0.2));
    const Json result =
        json_from({"fit", "y = where(x < c, a, b)", "--data", "-", "--summary"}, table);
    INFO(result.dump());
    CHECK(result["ok"] == true);
    CHECK(std::ceil(result["x"][2].get<double>()) == static_cast<double>(first_high));
  }
}

}  // namespace nadir::testing
