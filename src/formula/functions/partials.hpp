#pragma once

#include <array>
#include <vector>

namespace nadir {

/// First and second partial derivatives of an operation by its operands `a` and `b`.
template <class Number>
struct Partials {
  Number a = 0.0, b = 0.0;
  Number aa = 0.0, ab = 0.0, bb = 0.0;
};

/// The same by any number n of operands. The Hessian is n by n, or empty if it was not needed.
template <class Number>
struct AllPartials {
  std::vector<Number> gradient, hessian;
};

using Operands = std::array<double, 3>;

}  // namespace nadir
