// Oliveira and Takahashi, "An enhancement of the bisection method average performance preserving
// minmax optimality", ACM TOMS 47 (2020), with kappa1 = 0.2/(b - a), kappa2 = 2 and n0 = 1.
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

template <class N>
class Itp {
 public:
  explicit Itp(const BracketOf<N>& bracket) : first_half_width_(half_width(bracket.range())) {
    // The paper's epsilon is half the final width. Its 2^n_max epsilon is `allowance_`.
    const N final_width = bracket.tolerance_at(nearest_to_zero(bracket.range()));
    const double halvings = std::ceil(log2_of(first_half_width_) + 1 - log2_of(final_width));
    allowance_ =
        min(times_power_of_two(final_width, static_cast<int>(max(halvings, 0.0))), N(largest));
  }

  Step step(BracketOf<N>& bracket) {
    const N half = half_width(bracket.range());
    const N middle = bracket.middle();
    const N interpolated = secant_point(bracket.lo(), bracket.hi());
    const N toward_middle = sign_of(middle - interpolated);
    const N shift = 0.4 * half * (half / first_half_width_);
    const bool truncated = shift <= abs(middle - interpolated);
    const N x = truncated ? interpolated + toward_middle * shift : middle;
    const N radius = max(allowance_ - half, N(0));
    allowance_ = allowance_ / 2;
    const bool projected = abs(x - middle) > radius;
    bracket.probe(projected ? middle - toward_middle * radius : x);
    return projected ? Step{"project"} : truncated ? Step{"truncate"} : steps::bisection;
  }

 private:
  N first_half_width_;
  N allowance_;
};

}  // namespace

extern constexpr ScalarSolver itp = bracketing<Itp>();

}  // namespace nadir::roots
