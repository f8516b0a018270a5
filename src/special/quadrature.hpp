// Adaptive quadrature that also asks the integrand what its samples may have missed.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/real.hpp"

namespace nadir::special {

/// What is known of an integrand on a whole panel, beyond its samples.
struct Survey {
  /// 0 if nothing can hide between the samples, and otherwise the width of the function's range.
  double unseen_height = 0;
  bool is_smooth = true;
  bool is_undefined = false;  ///< At every point.
};

/// A function, and after it any derivatives of it that are to be integrated too.
class Integrand {
 public:
  virtual ~Integrand() = default;

  [[nodiscard]] virtual std::size_t components() const = 0;
  /// The components at the first point, then at the second, and so on.
  virtual std::span<const double> sample(std::span<const double> points) = 0;
  /// Of the panel that was sampled last.
  virtual Survey survey(Range panel) = 0;
  /// How far rounding may move the function's value at `t`.
  virtual double rounding_at(double t) = 0;
};

struct Integrals {
  std::vector<double> values;  ///< One for each component.
  std::vector<double>
      middles;  ///< Of the finite panels, in order. They crowd round each kink and jump.
};

/// Nothing unless the function's integral is known to about ten digits of that of its absolute
/// value. The range may be infinite, and the function may have a singularity at 0 or at an end.
std::optional<Integrals> integrate(Integrand& integrand, Range range);

}  // namespace nadir::special
