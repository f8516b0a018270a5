// From a candidate to a proved minimum of a formula. Every route comes this way: a descent, bounds,
// constraints and a fit.
#pragma once

#include "certify/several.hpp"
#include "probe/formula_surface.hpp"

namespace nadir {

struct ProvedMinimum : Certified {
  Vector x;
  bool is_bowl = true;  ///< False for a kink, an edge or a flat bottom in one variable.
};

class MinimumProver {
 public:
  /// Given the minimum, the point to report.
  using Choice = std::function<Vector(const Vector&)>;

  /// The programme must outlive it.
  MinimumProver(const Programme& programme, KktPoint start, std::int64_t& checks);
  /// For a programme with bounds alone.
  MinimumProver(const Programme& programme, const Vector& x, const Vector& scales,
                std::int64_t& checks);

  /// Quickly, in doubles, and without moving the point.
  [[nodiscard]] std::optional<ProvedMinimum> as_it_stands() const;
  /// Moves `point` towards a stationary point within `reach`, and tries for a proof there.
  std::optional<ProvedMinimum> nearby(const Vector& reach, const Choice& choose = {});
  /// With no working constraint. Nothing where f is not smooth.
  [[nodiscard]] std::optional<Quadratic> quadratic_at(const Vector& x) const;

  KktPoint point;
  bool has_converged = false;

 private:
  [[nodiscard]] Vector unknowns() const;
  std::optional<ProvedMinimum> in_one_variable(double x, double reach, const Choice& choose);

  const Programme& programme_;
  MinimumChecker checker_;
  std::int64_t& checks_;
};

}  // namespace nadir
