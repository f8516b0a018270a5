// The heavy ball: Polyak, "Some methods of speeding up the convergence of iteration methods", USSR
// Computational Mathematics and Mathematical Physics 4 (1964).
#include "solve/descent/descent.hpp"

namespace nadir::descents {
namespace {

/// With the usual momentum it is stable for curvatures up to 380, where a step of 1 is up to 3.8.
constexpr double usual_momentum_step = 0.01;

class Momentum final : public DirectionRule {
 public:
  explicit Momentum(const SolveOptions& options)
      : step_(options.line.step.value_or(usual_momentum_step)),
        share_(options.momentum),
        last_move_(options.from.size()) {}

  Direction direction(Field& /*field*/, const Position& here) override {
    return {moved(scaled(-1, here.gradient), share_ / step_, last_move_), false, "momentum", step_};
  }

  void learn(const Vector& step, const Vector& /*change*/) override { last_move_ = step; }
  void forget() override { last_move_.assign(last_move_.size(), 0); }

 private:
  double step_, share_;
  Vector last_move_;
};

}  // namespace

Verdict momentum(Descent& descent) {
  Momentum rule(descent.options);
  return descent.follow(rule);
}

}  // namespace nadir::descents
