// How an answer says where its solution lies.
#pragma once

#include "verify/accept.hpp"

namespace nadir {

/// For an answer that rounding error or noise has kept from the accuracy asked for.
inline Verdict accept_with_fewer_digits(Goal goal, double x, double distance, Evidence evidence) {
  const double digits = std::floor(std::log10(std::abs(x) / distance));
  const Verdict::Figures figures = {distance, digits};
  if (goal == Goal::root)
    return accept("f is lost in rounding error here, which places the root only to within {bound}",
                  figures, evidence);
  return accept(
      digits >= 2
          ? "values of f place the {minimum} only to within {bound}: about {1} digits of x hold"
          : "values of f place the {minimum} only to within {bound}",
      figures, evidence);
}

}  // namespace nadir
