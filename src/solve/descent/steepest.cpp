// Cauchy's method of steepest descent (1847).
#include "solve/descent/descent.hpp"

namespace nadir::descents {

Verdict steepest(Descent& descent) {
  struct Steepest final : DirectionRule {
    Direction direction(Field& /*field*/, const Position& here) override { return steepest(here); }
  } rule;
  return descent.follow(rule);
}

}  // namespace nadir::descents
