// Newton's method with no safeguard. It heads for any stationary point, uphill too.
#include "solve/descent/descent.hpp"

namespace nadir::descents {
namespace {

class PureNewton final : public DirectionRule {
 public:
  explicit PureNewton(double step) : step_(step) {}

  Direction direction(Field& field, const Position& here) override {
    const std::optional<Vector> solution =
        solve_if_regular(free_hessian(field, here), here.gradient);
    is_singular = !solution;
    return {scaled(-1, solution.value_or(Vector(here.x.size()))), true, "newton", step_};
  }

  bool is_singular = false;

 private:
  double step_;
};

}  // namespace

Verdict pure_newton(Descent& descent) {
  PureNewton rule(descent.options.line.step.value_or(1));
  const Verdict verdict = descent.follow(rule);
  if (!rule.is_singular || verdict.status() != Status::stalled) return verdict;
  return {Status::stalled,
          "the Hessian is singular here, so there is no Newton step; change <--from>{or_auto}"};
}

}  // namespace nadir::descents
