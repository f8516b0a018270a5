#include "problem/precise.hpp"

#include "problem/enclosures.hpp"

namespace nadir {
namespace {

constexpr int bits_of_a_double = std::numeric_limits<double>::digits;

class InMpfr final : public PreciseFunction {
 public:
  InMpfr(Function& formula, std::span<const double> anchor)
      : formula_(formula), f_(*formula.enclosers(), 1, uncounted_) {
    if (anchor.empty()) return;
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Interval size = abs(f_.resolved(anchor, 0).f.value()).lower();
    unit_ = size.sign() > 0 ? min(size, 1.0) : 1.0;
  }

  double value(std::span<const double> x) override {
    return unit_ ? compressed(f_.resolved(x, 0).f) : term(x[0], 0);
  }
  Jet jet(double x) override { return {term(x, 0), term(x, 1), 2 * term(x, 2)}; }

  double gradient(std::span<const double> x, std::span<double> gradient) override {
    const WorkingPrecision precision(WorkingPrecision::medium);
    const BoxEnclosure<Interval> at = f_.resolved(x, 1);
    const Interval divisor = sqrt(square(unit_.value_or(1.0)) + square(at.f.value()));
    for (std::size_t i = 0; i < x.size(); ++i)
      gradient[i] = at.gradient.empty() ? not_a_number : (at.gradient[i] / divisor).nearest();
    return compressed(at.f);
  }

  Enclosers* enclosers() override { return formula_.enclosers(); }
  [[nodiscard]] bool has_pieces() const override { return formula_.has_pieces(); }

  [[nodiscard]] double plain_value(double value) const override {
    const WorkingPrecision precision(WorkingPrecision::medium);
    return unit_ && std::isfinite(value) ? (sinh(Interval(value)) * *unit_).nearest() : value;
  }

 private:
  [[nodiscard]] double term(double x, std::size_t order) const {
    const Enclosure at = f_.resolved(x, order, order, bits_of_a_double, WorkingPrecision::high);
    const Interval& y = at.series[order];
    const bool known = order == 2 ? at.is_smooth() : at.is_defined();
    return known && is_resolved(y, 0) ? saturated(y) : not_a_number;
  }

  [[nodiscard]] double compressed(const Enclosure& f) const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    if (!f.is_defined() || !f.value().is_bounded()) return not_a_number;
    return rising(mpfr_asinh, f.value() / unit_.value_or(1.0)).nearest();
  }

  Function& formula_;
  std::int64_t uncounted_ = 0;  ///< The solver's meter counts these as evaluations.
  Enclosures f_;
  std::optional<Interval> unit_;
};

}  // namespace

std::unique_ptr<PreciseFunction> PreciseFunction::of(Function& formula,
                                                     std::span<const double> anchor) {
  return std::make_unique<InMpfr>(formula, anchor);
}

}  // namespace nadir
