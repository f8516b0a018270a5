// The method of Broyden, Fletcher, Goldfarb and Shanno (1970), as in Nocedal and Wright, Numerical
// Optimization (2006), section 6.1.
#include "linear/symmetric.hpp"
#include "solve/descent/rules.hpp"

namespace nadir::descents {
namespace {

class Bfgs final : public DirectionRule {
 public:
  explicit Bfgs(std::optional<double> first_curvature = {}) : first_curvature_(first_curvature) {}

  Direction direction(Field& /*field*/, const Position& here) override {
    if (inverse_.empty() && first_curvature_)
      inverse_ = Matrix::diagonal(here.x.size(), 1 / *first_curvature_);
    if (inverse_.empty()) return steepest(here);
    return {scaled(-1, inverse_ * here.gradient), true, "bfgs"};
  }

  void learn(const Vector& step, const Vector& change) override {
    const double curvature = dot(step, change);
    if (!(curvature > 0)) return;  // only a search without a curvature condition allows this
    if (inverse_.empty()) {
      // The update corrects too large a matrix much sooner than too small a one. Ten times the
      // inverse curvature along the first step saves a seventh of the evaluations on the problems
      // of Moré, Garbow and Hillstrom from random starts.
      inverse_ = Matrix::diagonal(step.size(), 10 * dot(step, step) / curvature);
    }
    const Vector image = inverse_ * change;
    const double weight = (1 + dot(change, image) / curvature) / 2;
    add_symmetric_product(inverse_, scaled(1 / curvature, step),
                          moved(scaled(-1, image), weight, step));
  }

  void forget() override { inverse_ = {}; }

 private:
  std::optional<double> first_curvature_;
  Matrix inverse_;  ///< Of the Hessian; empty until there has been a step to scale it by.
};

}  // namespace

std::unique_ptr<DirectionRule> bfgs_rule() { return std::make_unique<Bfgs>(); }

Verdict bfgs(Descent& descent) {
  Bfgs rule(descent.options.curvature);
  return descent.follow(rule);
}

}  // namespace nadir::descents
