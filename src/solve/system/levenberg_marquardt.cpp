// Levenberg (1944) and Marquardt (1963). The variables are scaled by the longest that each column
// of the Jacobian has been (Moré, 1978), and the damping changes as in Nielsen, "Damping parameter
// in Marquardt's method" (1999).
#include "solve/system/reduction.hpp"

namespace nadir {
namespace {

constexpr double first_damping = 1e-3;

class Marquardt {
 public:
  explicit Marquardt(bool balances) : balances_(balances) {}

  std::optional<Stride> operator()(ResidualField& residuals, const Iterate& here) {
    auto [values, jacobian] = residuals.linear(here);
    if (!all_finite(jacobian.entries)) return std::nullopt;
    const Vector scales = residuals.field.scales(here.x);
    if (balances_) {
      if (weights_.empty()) {
        Matrix in_scales = jacobian;
        in_scales.scale_columns(scales);
        weights_ = row_balance(in_scales);
      }
      jacobian.scale_rows(weights_);
      values = products(values, weights_);
    }
    lengths_.resize(jacobian.columns);
    for (std::size_t j = 0; j < jacobian.columns; ++j)
      lengths_[j] = std::max(lengths_[j], length(jacobian.column(j)));

    const double size = size_of(here);
    for (double growth = 2; std::isfinite(damping_); damping_ *= growth, growth *= 2) {
      const Vector x = residuals.field.bounds().project(here.x, 1, step(jacobian, values));
      const Vector taken = moved(x, -1, here.x);
      if (!(size_in(scales, taken) > eps / 4)) break;
      const Vector change = scaled(1 / size, jacobian * taken);
      const double promised = -dot(change, moved(change, 2 / size, values));
      if (!(promised > 0)) continue;
      Iterate next = residuals.at(x);
      const double gain = (1 - square(size_of(next) / size)) / promised;
      if (gain > 0) {
        const double used = damping_;
        damping_ =
            std::max(square(eps), damping_ * std::max(1.0 / 3, 1 - std::pow(2 * gain - 1, 3)));
        return Stride{std::move(next), 1 / (1 + used), "marquardt"};
      }
      if (promised < eps) break;
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] double size_of(const Iterate& point) const {
    return balances_ ? length(products(point.values, weights_)) : point.size();
  }

  [[nodiscard]] Vector step(const Matrix& jacobian, Vector values) const {
    const std::size_t n = jacobian.columns;
    Matrix stacked(jacobian.rows + n, n);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i < jacobian.rows; ++i) stacked(i, j) = jacobian(i, j);
      stacked(jacobian.rows + j, j) = std::sqrt(damping_) * lengths_[j];
    }
    values.resize(stacked.rows);
    return NewtonSolver(std::move(stacked), false).step(values);
  }

  bool balances_;
  Vector weights_, lengths_;
  double damping_ = first_damping;
};

}  // namespace

StrideRule marquardt_strides(bool balances) { return Marquardt(balances); }

namespace systems {
Verdict levenberg_marquardt(ResidualRun& run) { return run.follow(marquardt_strides(false)); }
}  // namespace systems

}  // namespace nadir
