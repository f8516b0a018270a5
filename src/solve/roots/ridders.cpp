// Ridders, "A new algorithm for computing a single root of a real continuous function",
// IEEE Transactions on Circuits and Systems 26 (1979).
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

struct Ridders {
  explicit Ridders(const Bracket& /*bracket*/) {}

  static Step step(Bracket& bracket) {
    const Point lo = bracket.lo();
    const Point hi = bracket.hi();
    const Point middle = bracket.probe(bracket.middle());
    if (bracket.is_done()) return steps::bisection;
    // The paper's sqrt(fm^2 - fa fb), in a form that neither overflows nor underflows.
    const double radical =
        std::hypot(middle.y, std::sqrt(std::abs(lo.y)) * std::sqrt(std::abs(hi.y)));
    const double x = middle.x + (middle.x - lo.x) * sign_of(lo.y) * (middle.y / radical);
    // A margin at the ends lets iterates that converge from one side close the bracket.
    const double margin = std::min(bracket.tolerance_at(x), width(bracket.range())) / 2;
    bracket.probe(std::max(bracket.lo().x + margin, std::min(x, bracket.hi().x - margin)));
    return {"ridders"};
  }
};

}  // namespace

Ending ridders(Run& run) { return by_bracketing(run, narrow<Ridders>); }

}  // namespace nadir::roots
