// Liu and Nocedal, "On the limited memory BFGS method for large scale optimization", Mathematical
// Programming 45 (1989).
#include <deque>

#include "solve/descent/rules.hpp"

namespace nadir::descents {
namespace {

class LimitedBfgs final : public DirectionRule {
 public:
  Direction direction(Field& /*field*/, const Position& here) override {
    if (pairs_.empty()) return steepest(here);
    Vector q = scaled(-1, here.gradient);
    Vector shares(pairs_.size());
    for (std::size_t i = pairs_.size(); i-- > 0;) {
      shares[i] = dot(pairs_[i].step, q) / pairs_[i].curvature;
      q = moved(q, -shares[i], pairs_[i].change);
    }
    const double size = length(pairs_.back().change);
    q = scaled(pairs_.back().curvature / size / size, std::move(q));
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      q = moved(q, shares[i] - dot(pairs_[i].change, q) / pairs_[i].curvature, pairs_[i].step);
    }
    return {std::move(q), true, "lbfgs"};
  }

  void learn(const Vector& step, const Vector& change) override {
    constexpr std::size_t memory = 10;
    const double curvature = dot(step, change);
    if (!(curvature > 0)) return;
    if (pairs_.size() == memory) pairs_.pop_front();
    pairs_.push_back({step, change, curvature});
  }

  void forget() override { pairs_.clear(); }

 private:
  struct Pair {
    Vector step, change;
    double curvature;
  };

  std::deque<Pair> pairs_;
};

}  // namespace

std::unique_ptr<DirectionRule> lbfgs_rule() { return std::make_unique<LimitedBfgs>(); }

Verdict lbfgs(Descent& descent) { return descent.follow(*lbfgs_rule()); }

}  // namespace nadir::descents
