#pragma once

#include <memory>

#include "problem/function.hpp"

namespace nadir {

/// A formula without its rounding error, overflow and underflow, at a hundred times the cost. It is
/// undefined where even high precision loses its sign.
///
/// In one variable, a value or a slope beyond the range of doubles keeps its sign alone. In
/// several, a descent needs sizes too, so it sees asinh(f/unit): that has the minima of f, and
/// grows only as its logarithm. The unit is the size of f at `anchor`, or 1 if that is less.
class PreciseFunction : public Function {
 public:
  /// The formula must outlive the result. `anchor` is empty in one variable.
  static std::unique_ptr<PreciseFunction> of(Function& formula, std::span<const double> anchor);

  /// The value of f that one of this function's stands for.
  [[nodiscard]] virtual double plain_value(double value) const = 0;
};

}  // namespace nadir
