// Oliveira and Takahashi, "An enhancement of the bisection method average performance preserving
// minmax optimality", ACM TOMS 47 (2020), with kappa1 = 0.2/(b - a), kappa2 = 2 and n0 = 1.
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

class Itp {
 public:
  explicit Itp(const Bracket& bracket) : first_half_width_(half_width(bracket.range())) {
    // The paper's epsilon is half the final width. Its 2^n_max epsilon is `allowance_`.
    const double final_width = bracket.tolerance_at(nearest_to_zero(bracket.range()));
    const double halvings = std::ceil(std::log2(first_half_width_) + 1 - std::log2(final_width));
    allowance_ =
        std::min(std::ldexp(final_width, static_cast<int>(std::max(halvings, 0.0))), largest);
  }

  Step step(Bracket& bracket) {
    const double half = half_width(bracket.range());
    const double middle = bracket.middle();
    const double interpolated = secant_point(bracket.lo(), bracket.hi());
    const double toward_middle = sign_of(middle - interpolated);
    const double shift = 0.4 * half * (half / first_half_width_);
    const bool truncated = shift <= std::abs(middle - interpolated);
    const double x = truncated ? interpolated + toward_middle * shift : middle;
    const double radius = std::max(allowance_ - half, 0.0);
    allowance_ /= 2;
    const bool projected = std::abs(x - middle) > radius;
    bracket.probe(projected ? middle - toward_middle * radius : x);
    return projected ? Step{"project"} : truncated ? Step{"truncate"} : steps::bisection;
  }

 private:
  double first_half_width_;
  double allowance_;
};

}  // namespace

Ending itp(Run& run) { return by_bracketing(run, narrow<Itp>); }

}  // namespace nadir::roots
