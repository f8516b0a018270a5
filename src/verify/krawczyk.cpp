// Krawczyk, "Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken", Computing 4
// (1969), on the gradient.
//
// Write the point as x + T z, where T' H T is about the identity. If |I - T' H T| <= q < 1 in the
// row-sum norm for every Hessian over the box |z| <= r, then f is strictly convex there. If also
// |T' g| <= (1 - q) r, then z -> z - T' g(z) maps that box into itself, and so has a fixed point.
#include "verify/krawczyk.hpp"

#include "linear/symmetric.hpp"

namespace nadir {
namespace {

/// The most that a Hessian may differ from the identity; r is then twice |T' g|.
constexpr double most_contraction = 0.5;

enum class Transposed { no, yes };

Vector product(const Matrix& a, const Vector& v, Transposed transposed) {
  return transposed == Transposed::no ? a * v : a.transposed() * v;
}

class Whitening {
 public:
  explicit Whitening(const Quadratic& at)
      : n_(at.x.size()),
        rounding_(rounding_in_products(n_)),
        t_(inverse_factor(Matrix::square(middles(at.hessian)))),
        sizes_(t_) {
    for (double& entry : sizes_.entries) entry = std::abs(entry) * (1 + rounding_);
  }

  [[nodiscard]] bool exists() const { return !t_.empty() && all_finite(t_.entries); }

  /// T v or T' v, enclosed.
  [[nodiscard]] Box times(const Box& v, Transposed transposed) const {
    const Vector middle = product(t_, middles(v), transposed);
    const Vector radii = product(sizes_, doubts(v, rounding_), transposed);
    Box image;
    for (std::size_t i = 0; i < n_; ++i) {
      const bool is_zero =
          middle[i] == 0 && radii[i] == 0 && std::ranges::all_of(v, &FastInterval::is_zero);
      image.push_back(is_zero ? FastInterval()
                              : FastInterval::widened(-radii[i], radii[i]) + middle[i]);
    }
    return image;
  }

  /// A bound on each row sum of |I - T' H T|, over all the matrices of `hessian`.
  [[nodiscard]] Vector contraction(const Box& hessian) const {
    if (hessian.empty() || !all_finite(middles(hessian))) return {infinity};
    const Vector near_identity =
        (t_.transposed() * (Matrix::square(middles(hessian)) * t_)).entries;
    const Vector row_sums = product(sizes_, Vector(n_, 1.0), Transposed::no);
    const Vector doubt =
        product(sizes_, Matrix::square(doubts(hessian, rounding_)) * row_sums, Transposed::yes);
    Vector rows = doubt;
    for (std::size_t at = 0; at < near_identity.size(); ++at)
      rows[at % n_] += std::abs(near_identity[at] - (at % n_ == at / n_ ? 1 : 0));
    return scaled(1 + 2 * rounding_, rows);
  }

 private:
  std::size_t n_;
  double rounding_;
  Matrix t_, sizes_;
};

double norm_of(const Box& v) {
  Vector sizes;
  for (const FastInterval one : v) sizes.push_back(farthest_from_zero(one.outward()));
  return largest_component(sizes);
}

}  // namespace

double rounding_in_products(std::size_t n) { return 4 * static_cast<double>(n + 2) * eps; }

Vector doubts(const Box& box, double rounding) {
  Vector radii;
  for (const FastInterval one : box) {
    const double radius = farthest_from_zero((one - one.middle()).outward());
    // An entry that has underflowed was given the least double, to keep its sign.
    const double underflow = one.is_zero() ? 0 : 2 * neighbour(0, 1);
    radii.push_back((radius + rounding * std::abs(one.nearest())) * (1 + rounding) + underflow);
  }
  return radii;
}

std::optional<Box> enclose_minimum(const Enclosures& f, const Quadratic& at) {
  const std::size_t n = at.x.size();
  const Whitening whitening(at);
  if (!whitening.exists() || !all_finite(middles(at.gradient))) return std::nullopt;
  Box step = whitening.times(at.gradient, Transposed::yes);
  const double radius = norm_of(step) / (1 - most_contraction);
  Vector reach;
  for (const FastInterval side : whitening.times(Box(n, {-radius, radius}), Transposed::no))
    reach.push_back(farthest_from_zero(side.outward()));
  if (!all_finite(reach)) return std::nullopt;
  const Vector contraction = whitening.contraction(at.hessian_over(f, box_around(at.x, reach)));
  if (!(largest_component(contraction) < most_contraction)) return std::nullopt;
  for (std::size_t i = 0; i < n; ++i)
    step[i] = FastInterval(-contraction[i], contraction[i]) * radius - step[i];
  Box minimum = whitening.times(step, Transposed::no);
  for (std::size_t i = 0; i < n; ++i) minimum[i] = minimum[i] + at.x[i];
  return minimum;
}

bool is_convex_over(const Enclosures& f, const Quadratic& at, const Box& box) {
  const Whitening whitening(at);
  return whitening.exists() &&
         largest_component(whitening.contraction(at.hessian_over(f, box))) < 1;
}

}  // namespace nadir
