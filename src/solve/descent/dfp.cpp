// Davidon (1959), and Fletcher and Powell, "A rapidly convergent descent method for minimization",
// The Computer Journal 6 (1963). The first inverse Hessian is the identity.
#include "linear/symmetric.hpp"
#include "solve/descent/descent.hpp"

namespace nadir::descents {
namespace {

class Dfp final : public DirectionRule {
 public:
  Direction direction(Field& /*field*/, const Position& here) override {
    if (inverse_.empty()) return steepest(here);
    return {scaled(-1, times(inverse_, here.gradient)), true, "dfp"};
  }

  void learn(const Vector& step, const Vector& change) override {
    const double curvature = dot(step, change);
    if (!(curvature > 0)) return;  // only a search without a curvature condition allows this
    const std::size_t n = step.size();
    if (inverse_.empty()) {
      inverse_.resize(n * n);
      for (std::size_t i = 0; i < n; ++i) inverse_[i * n + i] = 1;
    }
    const Vector image = times(inverse_, change);
    add_symmetric_product(inverse_, scaled(0.5 / curvature, step), step);
    add_symmetric_product(inverse_, scaled(-0.5 / dot(change, image), image), image);
  }

  void forget() override { inverse_.clear(); }
  /// Unlike BFGS, it is slow to correct what an inexact search has taught it.
  [[nodiscard]] double mu2() const override { return conjugate_mu2; }

 private:
  Vector inverse_;  ///< Of the Hessian; empty for the identity.
};

}  // namespace

Verdict dfp(Descent& descent) {
  Dfp rule;
  return descent.follow(rule);
}

}  // namespace nadir::descents
