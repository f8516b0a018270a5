// Runs one line search from start to result.
#pragma once

#include "problem/field.hpp"
#include "solve/scalar.hpp"

namespace nadir {

struct LineResult : Summary {
  double step = 0;
  Vector direction, x;
  Conditions conditions;
  double mu2 = 0;
  double first_value = not_a_number, first_slope = not_a_number;  ///< phi(0) and phi'(0).
};

/// Refuses options that contradict each other.
void check_line_options(const SolveOptions& options);

inline constexpr double usual_mu2 = 0.9;
/// Conjugate gradients need nearly exact steps.
inline constexpr double conjugate_mu2 = 0.1;

LineResult search_line(Function& function, const Method& method, const SolveOptions& options,
                       Observer* observer = nullptr);

}  // namespace nadir
