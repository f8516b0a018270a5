// Newton's method. Where the Hessian is not positive definite its eigenvalues are replaced by their
// sizes, as in Greenstadt, Mathematics of Computation 21 (1967).
#include <utility>

#include "linear/symmetric.hpp"
#include "solve/descent/rules.hpp"

namespace nadir::descents {
namespace {

class Newton final : public DirectionRule {
 public:
  Direction direction(Field& field, const Position& here) override {
    if (std::exchange(last_step_failed_, false)) return steepest(here);
    const Matrix hessian = free_hessian(field, here);
    if (const auto solution = solve_if_definite(hessian, here.gradient, 16 * eps)) {
      return {scaled(-1, *solution), true, "newton"};
    }
    const std::vector<Axis> axes = principal_axes(hessian);
    if (stiffest(axes) == 0) return steepest(here);
    Vector step(here.x.size());
    for (const Axis& axis : axes) {
      const double curvature = std::max(std::abs(axis.curvature), sqrt_eps * stiffest(axes));
      step = moved(step, -dot(here.gradient, axis.direction) / curvature, axis.direction);
    }
    return {std::move(step), true, "modified"};
  }

  void forget() override { last_step_failed_ = true; }
  void change_face() override {}

 private:
  bool last_step_failed_ = false;  ///< After a failed step, one step goes down the gradient.
};

}  // namespace

std::unique_ptr<DirectionRule> newton_rule() { return std::make_unique<Newton>(); }

Verdict newton(Descent& descent) { return descent.follow(*newton_rule()); }

}  // namespace nadir::descents
