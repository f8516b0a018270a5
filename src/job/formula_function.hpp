#pragma once

#include <memory>

#include "formula/evaluator.hpp"
#include "job/parameters.hpp"
#include "problem/function.hpp"

namespace nadir {

class Interval;
template <class I>
class EncloserOf;
using Encloser = EncloserOf<Interval>;

/// A formula as a solver sees it: doubles for speed, and intervals where they are asked for.
class FormulaFunction final : public Function {
 public:
  /// The parameters must outlive it.
  FormulaFunction(Tape tape, const Parameters& parameters);
  ~FormulaFunction() override;

  /// Call after the parameters have changed.
  void refresh();
  [[nodiscard]] Encloser encloser() const;

  double value(std::span<const double> x) override { return evaluator_.value(x); }
  double value_at(double x) override { return evaluator_.value(x); }
  [[nodiscard]] bool is_transparent() const override { return true; }
  Jet jet(double x) override { return evaluator_.jet(x); }
  double gradient(std::span<const double> x, std::span<double> gradient) override {
    return evaluator_.gradient(x, gradient);
  }
  void hessian(std::span<const double> x, std::span<double> matrix) override {
    evaluator_.hessian(x, matrix);
  }
  double rounding_error(std::span<const double> x) override { return evaluator_.rounding_error(x); }
  double rounding_blur(double x) override { return rounding_error({&x, 1}) / std::abs(jet(x).df); }
  [[nodiscard]] bool may_break() const override { return may_break_; }
  [[nodiscard]] bool has_pieces() const override { return tape_.has_pieces(); }
  bool is_on_seam(std::span<const double> x) override;
  bool is_proved_continuous(Range range) override;
  std::optional<double> precise(double x, int order) override;
  std::optional<double> proved_lowest_step(std::span<const double> x,
                                           std::span<const double> direction, double cap,
                                           double sign, Evaluations& evaluations) override;

 private:
  Encloser& cached_encloser();

  Tape tape_;
  const Parameters& parameters_;
  Evaluator evaluator_;
  bool may_break_;
  std::unique_ptr<Encloser> encloser_;
};

inline Evaluations& operator+=(Evaluations& total, const Evaluations& more) {
  total = {total.f + more.f, total.df + more.df, total.d2f + more.d2f};
  return total;
}

}  // namespace nadir
