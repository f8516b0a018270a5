#pragma once

namespace nadir {

/// First and second partial derivatives of an operation by its operands `a` and `b`.
template <class Number>
struct Partials {
  Number a = 0.0, b = 0.0;
  Number aa = 0.0, ab = 0.0, bb = 0.0;
};

}  // namespace nadir
