// Special functions of doubles, from Boost.Math. Each is NaN outside its domain, and computes in
// `long double`, which leaves digits to spare for a derivative by differences.
#pragma once

namespace nadir::special {

using Wide = long double;

Wide erf_inverse(Wide y);
Wide erfc_inverse(Wide y);
Wide lambert_w(Wide x);
Wide digamma(Wide x);
Wide beta(Wide a, Wide b);
Wide log_beta(Wide a, Wide b);
Wide choose(Wide n, Wide k);

Wide gamma_p(Wide a, Wide x);
Wide gamma_q(Wide a, Wide x);
Wide gamma_density(Wide a, Wide x);
Wide beta_cdf(Wide x, Wide a, Wide b);
Wide beta_upper_tail(Wide x, Wide a, Wide b);
Wide beta_density(Wide x, Wide a, Wide b);
Wide t_cdf(Wide t, Wide df);
Wide t_density(Wide t, Wide df);
Wide noncentral_t_cdf(Wide t, Wide df, Wide shift);

Wide gamma_quantile(Wide p, Wide a);
Wide beta_quantile(Wide p, Wide a, Wide b);
/// Infinite degrees of freedom give the normal distribution's.
double student_quantile(double p, double degrees);
/// The least count at which the distribution function reaches p.
double binomial_quantile(double p, double trials, double chance);
double poisson_quantile(double p, double mean);

Wide bessel_j(Wide order, Wide x);
Wide bessel_y(Wide order, Wide x);
Wide bessel_i(Wide order, Wide x);
Wide bessel_k(Wide order, Wide x);

}  // namespace nadir::special
