#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir::roots {

template <class N>
struct Bisection {
  explicit Bisection(const BracketOf<N>& /*bracket*/) {}

  static Step step(BracketOf<N>& bracket) {
    bracket.probe(bracket.middle());
    return steps::bisection;
  }
};

}  // namespace nadir::roots
