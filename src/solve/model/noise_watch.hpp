// Tells noise from curvature by how a model's errors shrink with its steps.
#pragma once

#include <algorithm>
#include <array>

#include <vector>

namespace nadir {

class NoiseWatch {
 public:
  /// `best` is the lowest value so far.
  void add(double step, double error, double best) { misses_.push_back({step, error, best}); }
  void forget() { misses_.clear(); }

  /// True if the errors have stayed while the steps shrank and gained nothing. Those
  /// of a smooth function fall at least as the square of the step, and at a kink as the step.
  [[nodiscard]] bool suspects_noise() const {
    constexpr double shrinkage = 16;
    constexpr std::size_t together = 3;
    if (misses_.size() < 2 * together) return false;
    const auto typical = [this](std::size_t end, double Miss::*part) {
      std::array<double, together> some{};
      for (std::size_t i = 0; i < together; ++i) some[i] = misses_[end - 1 - i].*part;
      std::ranges::sort(some);
      return some[together / 2];
    };
    const std::size_t now = misses_.size();
    const double error = typical(now, &Miss::error);
    for (std::size_t then = now - together; then >= together; --then) {
      if (typical(then, &Miss::step) < shrinkage * typical(now, &Miss::step)) continue;
      return error > typical(then, &Miss::error) / 4 &&
             misses_[then - 1].best - misses_.back().best < 2 * error;
    }
    return false;
  }

 private:
  struct Miss {
    double step, error, best;
  };
  std::vector<Miss> misses_;
};

}  // namespace nadir
