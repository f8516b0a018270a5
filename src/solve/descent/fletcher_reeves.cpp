// Fletcher and Reeves, "Function minimization by conjugate gradients", The Computer Journal 7
// (1964), with their restart after every n + 1 steps.
#include "solve/descent/descent.hpp"

namespace nadir::descents {
namespace {

class FletcherReeves final : public DirectionRule {
 public:
  Direction direction(Field& /*field*/, const Position& here) override {
    Direction next = steepest(here);
    const double slope = length(here.gradient);
    if (steps_++ % (here.x.size() + 1) != 0)
      next = {moved(next.vector, square(slope / slope_), direction_), false, "conjugate"};
    slope_ = slope;
    direction_ = next.vector;
    return next;
  }

  void forget() override { steps_ = 0; }
  [[nodiscard]] double mu2() const override { return conjugate_mu2; }

 private:
  std::size_t steps_ = 0;
  double slope_ = 0;  ///< The length of the gradient before.
  Vector direction_;
};

}  // namespace

Verdict fletcher_reeves(Descent& descent) {
  FletcherReeves rule;
  return descent.follow(rule);
}

}  // namespace nadir::descents
