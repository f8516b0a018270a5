#pragma once

#include "problem/function.hpp"

namespace nadir {

/// A formula of one variable without its rounding error, at a thousand times the cost. It is
/// undefined where even high precision loses its digits.
class PreciseFunction final : public Function {
 public:
  /// The formula must outlive this.
  explicit PreciseFunction(Function& formula) : formula_(formula) {}

  double value(std::span<const double> x) override { return term(x[0], 0); }
  [[nodiscard]] bool is_transparent() const override { return true; }
  Jet jet(double x) override { return {term(x, 0), term(x, 1), term(x, 2)}; }
  double rounding_error(std::span<const double> x) override { return eps * std::abs(value(x)); }
  [[nodiscard]] bool may_break() const override { return formula_.may_break(); }
  bool is_proved_continuous(Range range) override { return formula_.is_proved_continuous(range); }
  std::optional<double> precise(double x, int order) override { return formula_.precise(x, order); }

 private:
  double term(double x, int order) { return formula_.precise(x, order).value_or(not_a_number); }

  Function& formula_;
};

}  // namespace nadir
