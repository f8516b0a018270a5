// Derivatives of the functions that have a shape or an order beside their main argument.
#pragma once

#include <array>

#include "special/values.hpp"

namespace nadir::special {

using Arguments = std::array<Wide, 3>;

struct Shaped {
  std::size_t arity;
  /// Which argument is x, or `arity` if there is no rule for the derivatives by x either. The
  /// others are shapes, which must be positive, or orders.
  std::size_t main;
  /// The function and its two derivatives by x. Near 1 a distribution is given less 1, which keeps
  /// the digits of its upper tail; `anchor` is the point whose neighbourhood that is for.
  Wide (*value)(const Arguments&, const Arguments& anchor);
  Wide (*slope)(const Arguments&);
  Wide (*curvature)(const Arguments&);
  /// For each argument: it may have either sign, as an order may, and is no shape.
  std::array<bool, 3> is_signed = {};
};

struct ShapedPartials {
  std::array<double, 3> gradient{};
  std::array<std::array<double, 3>, 3> hessian{};
};

/// No library has the derivatives by a shape. They come from extrapolated differences, good to
/// about twelve digits for the first and nine for the second.
ShapedPartials partials_of(const Shaped& function, const Arguments& at,
                           const std::array<bool, 3>& varies);

/// The same for the quantile of a distribution, whose arguments are p and then the shapes. `at`
/// holds the quantile itself in place of p.
ShapedPartials partials_of_inverse(const Shaped& distribution, Arguments at,
                                   std::array<bool, 3> varies);

extern const Shaped lower_gamma, upper_gamma, beta_distribution, upper_beta, t_distribution;
extern const Shaped noncentral_t;
extern const Shaped first_bessel, second_bessel, first_modified_bessel, second_modified_bessel;

}  // namespace nadir::special
