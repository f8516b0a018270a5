// What each operation means on doubles: its value and its derivatives.
#pragma once

#include "formula/tape.hpp"

namespace nadir {

/// The value of `op`, other than `select`. A function of one argument ignores `b`.
double apply(Op op, double a, double b);

using UnaryFunction = double (*)(double);
UnaryFunction unary_function(Op op);

/// First and second partial derivatives of an operation by its operands `a` and `b`.
struct Partials {
  double a = 0, b = 0;
  double aa = 0, ab = 0, bb = 0;
};

/// `value` is `apply(op, a, b)`. At a kink the result is the mean of the two slopes.
Partials partials(Op op, double a, double b, double value);

}  // namespace nadir
