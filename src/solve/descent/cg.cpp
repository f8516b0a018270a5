// Polak and Ribière's conjugate gradients (1969), restarted where beta is negative, as in Gilbert
// and Nocedal, SIAM Journal on Optimization 2 (1992).
#include "solve/descent/descent.hpp"

namespace nadir::descents {
namespace {

class ConjugateGradients final : public DirectionRule {
 public:
  Direction direction(Field& /*field*/, const Position& here) override {
    Direction next = steepest(here);
    if (!gradient_.empty()) {
      const double unit = 1 / length(gradient_);
      const double beta =
          dot(scaled(unit, here.gradient), scaled(unit, moved(here.gradient, -1, gradient_)));
      Vector conjugate = moved(next.vector, beta, direction_);
      if (beta > 0 && dot(conjugate, here.gradient) < 0)
        next = {std::move(conjugate), false, "conjugate"};
    }
    gradient_ = here.gradient;
    direction_ = next.vector;
    return next;
  }

  void forget() override { gradient_.clear(); }
  [[nodiscard]] double mu2() const override { return conjugate_mu2; }

 private:
  Vector gradient_, direction_;  ///< Of the step before.
};

}  // namespace

Verdict cg(Descent& descent) {
  ConjugateGradients rule;
  return descent.follow(rule);
}

}  // namespace nadir::descents
