#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir::roots {

struct Bisection {
  explicit Bisection(const Bracket& /*bracket*/) {}

  static Step step(Bracket& bracket) {
    bracket.probe(bracket.middle());
    return steps::bisection;
  }
};

}  // namespace nadir::roots
