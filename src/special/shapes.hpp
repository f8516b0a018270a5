// Derivatives of the functions that have a shape or an order beside their main argument.
#pragma once

#include <array>

#include "special/values.hpp"

namespace nadir::special {

using Arguments = std::array<Wide, 3>;

struct Shaped {
  std::size_t arity;
  std::size_t
      main;  ///< Which argument is x. The others are shapes, which must be positive, or orders.
  /// The function and its two derivatives by x. Near 1 a distribution is given less 1, which keeps
  /// the digits of its upper tail; `anchor` is the point whose neighbourhood that is for.
  Wide (*value)(const Arguments&, const Arguments& anchor);
  Wide (*slope)(const Arguments&);
  Wide (*curvature)(const Arguments&);
  bool has_orders = false;
};

struct ShapedPartials {
  std::array<double, 3> gradient{};
  std::array<std::array<double, 3>, 3> hessian{};
};

/// No library has the derivatives by a shape. They come from extrapolated differences, good to
/// about twelve digits for the first and nine for the second.
ShapedPartials partials_of(const Shaped& function, const Arguments& at,
                           const std::array<bool, 3>& varies);

extern const Shaped lower_gamma, upper_gamma, beta_distribution, t_distribution;
extern const Shaped first_bessel, second_bessel, first_modified_bessel, second_modified_bessel;

}  // namespace nadir::special
