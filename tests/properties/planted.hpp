// Random problems whose solutions are known because they were planted.
#pragma once

#include "support/support.hpp"

namespace nadir::testing {

/// Some shapes come out as 0 through rounding alone, which only their formula can show.
enum class Judged { by_values, by_formula };

/// A function of t with all its roots, or all its local minima apart from the ends of a domain.
struct PlantedShape {
  const char* formula;
  std::vector<double> solutions;
  Judged judged = Judged::by_values;
};

/// A shape, shifted and scaled: f(x) = height * shape((x - centre)/unit).
struct Planted {
  Goal goal;
  const PlantedShape* shape;
  double centre, unit, height;
  Range interval;
  double start;

  static Planted draw(Dice& dice, Goal goal);

  [[nodiscard]] std::string formula() const;
  [[nodiscard]] std::vector<double> solutions() const;
  /// What rounding x and t costs, whatever the method.
  [[nodiscard]] double grain() const { return 16 * eps * (unit + std::abs(centre)); }
};

}  // namespace nadir::testing
