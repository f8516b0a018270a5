// Every ground on which nadir says `ok`. Those that do not name the checker rest on samples, though
// the checker may add to them.
#pragma once

#include "result/reason.hpp"

namespace nadir {

struct Answer {
  using enum Status;
  using enum Reason::Needs;

  // A formula of one variable.
  static constexpr Reason exact_zero{converged, "f is exactly 0", certificate};
  static constexpr Reason exact_zero_nearby{converged, "f is exactly 0 within {bound} of x",
                                            certificate};
  static constexpr Reason sign_change{converged, "f changes sign within {bound} of x", certificate};
  static constexpr Reason slope_change{converged, "f' changes sign within {bound} of x",
                                       certificate};
  static constexpr Reason edge_of_domain{
      boundary, "the {minimum} is at the edge of where f is defined", certificate};
  static constexpr Reason all_digits{converged, "all {0} digits are proved", certificate};
  static constexpr Reason all_digits_at_end{
      boundary, "the {minimum} is at an end of the interval, or of where f is defined",
      certificate};
  static constexpr Reason touch{converged,
                                "f touches 0 within {bound} of x, without changing sign"};
  static constexpr Reason touch_in_last_digit{
      converged, "f touches 0 within the last of {0} digits, without changing sign"};
  static constexpr Reason end_of_interval{boundary, "the {minimum} is at an end of the interval"};
  static constexpr Reason level_ground{converged,
                                       "f is level around x, so other points there are as good"};
  static constexpr Reason root_at_seam{converged,
                                       "f is 0 where two of its pieces meet, within {bound} of x"};
  static constexpr Reason minimum_at_seam{
      converged, "f is {lowest} where two of its pieces meet, within {bound} of x"};
  static constexpr Reason hole{
      converged, "the {minimum} is at a hole: f is undefined at x, and this is its limit"};
  static constexpr Reason hole_on_edge{boundary,
                                       "the {minimum} is at a hole on the edge of f's domain: f is "
                                       "undefined at x, and this is its limit"};
  static constexpr Reason small_value_without_root{
      converged, "|f| is at most {0:g}, though no root was found near x"};

  // Rounding error or noise has kept the answer from the accuracy that was asked for.
  static constexpr Reason blurred_root{
      converged, "f is lost in rounding error here, which places the root only to within {bound}"};
  static constexpr Reason blurred_minimum{
      converged,
      "values of f place the {minimum} only to within {bound}: about {1} digits of x hold"};
  static constexpr Reason very_blurred_minimum{
      converged, "values of f place the {minimum} only to within {bound}"};

  // A black box of one variable.
  static constexpr Reason small_value{converged, "|f| is at most {0:g}"};
  static constexpr Reason zero_value{converged, "f is exactly 0"};
  static constexpr Reason sign_change_in_values{converged, "f changes sign within {bound} of x"};
  static constexpr Reason touch_in_values{converged,
                                          "f touches 0 to within rounding, without changing sign"};
  static constexpr Reason between_walls{converged, "the {minimum} is enclosed within {bound} of x"};
  static constexpr Reason edge_of_values{boundary,
                                         "the {minimum} is at the edge of where f is defined"};

  // A formula of several variables.
  static constexpr Reason exact_bowl{
      converged, "the gradient is exactly 0, and f curves away in every direction", certificate};
  static constexpr Reason bowl{
      converged, "the gradient is 0 within {bound} of x, where f curves away in every direction",
      certificate};
  static constexpr Reason minimum_nearby{converged, "a {minimum} lies within {bound} of x",
                                         certificate};
  static constexpr Reason held_by_bounds{
      boundary, "the {minimum} is on the bounds, and f {falls} towards them", certificate};
  static constexpr Reason probed_on_bounds{
      boundary, "the {minimum} is on the bounds, and no probe inside is {lower}"};
  static constexpr Reason probed_on_edge{boundary,
                                         "the {minimum} is on the edge of where f is defined"};
  static constexpr Reason singular_bowl{
      converged,
      "the Hessian is singular, so fewer digits of x may hold, but no probe around x is {lower}"};
  static constexpr Reason singular_bowl_nearby{
      converged, "the Hessian is singular, and probes place a {minimum} within about {bound} of x"};
  static constexpr Reason trough{
      converged,
      "f is so flat here that other points are as good, and no probe around x is {lower}"};
  static constexpr Reason kink{converged,
                               "f has a kink here, where the gradients around x balance"};
  static constexpr Reason hole_or_kink{
      converged, "f has a hole or a kink here, where the gradients around x balance"};
  static constexpr Reason level_crease{
      converged,
      "f is level along a crease here, but for rounding, so other points on it are as good"};

  // A black box of several variables.
  static constexpr Reason small_gradient{converged, "the gradient is at most {0:g}"};
  static constexpr Reason bowl_in_values{
      converged, "values of f place the {minimum} within about {bound} of x"};
  static constexpr Reason bowl_in_noise{
      converged,
      "the values scatter by {1:.1g}, and place the {minimum} within about {bound} of x"};
  static constexpr Reason flat_bowl_in_values{
      converged, "no probe around x is {lower}, but f is so flat that fewer digits of x hold"};
  static constexpr Reason trough_in_values{converged,
                                           "f is so flat here that other points may be as good"};

  static constexpr Reason best_of_whole_numbers{converged,
                                                "no neighbouring whole number is {lower}"};

  // Constraints.
  static constexpr Reason no_active_constraint{
      converged, "no constraint is active; the gradient is 0, and f curves away in every direction",
      certificate};
  static constexpr Reason balanced{
      converged,
      "the active constraints balance the gradient, and f is worse wherever they allow x to move",
      certificate};
  static constexpr Reason balanced_and_probed{
      converged,
      "the active constraints balance the gradient, and no probe that meets them all is {lower}"};
  static constexpr Reason minimum_of_penalty{
      converged,
      "x meets the constraints, and no probe of f with a penalty for breaking them is {lower}"};

  // Systems.
  static constexpr Reason exact_solution{converged, "every residual is exactly 0", certificate};
  static constexpr Reason exact_singular_solution{
      converged,
      "every residual is exactly 0; the Jacobian does not show whether other solutions lie close",
      certificate};
  static constexpr Reason solution{converged, "the equations have a solution within {bound} of x",
                                   certificate};
  static constexpr Reason solution_nearby{converged, "a solution lies within {bound} of x"};
  static constexpr Reason singular_solution{
      converged,
      "the residuals vanish to 100 digits, but the Jacobian is singular: the solution is multiple, "
      "or one of many"};
  static constexpr Reason consistent_equations{
      converged, "there are more equations than unknowns, and they agree to 100 digits"};
  static constexpr Reason solution_in_values{converged,
                                             "the runs place a solution within about {bound} of x"};
  static constexpr Reason small_residuals{converged, "every residual is at most {0:g}"};
  static constexpr Reason negligible_step{converged, "Newton's step from x is negligible"};

  // Fits.
  static constexpr Reason least_squares{converged, "the sum of squares has a minimum here",
                                        certificate};
  static constexpr Reason least_squares_on_bounds{
      boundary, "the sum of squares has a minimum here, on the bounds", certificate};
  static constexpr Reason least_squares_by_differences{
      converged, "the sum of squares has no slope here, and curves up in every direction"};
  static constexpr Reason least_squares_of_low_rank{
      converged,
      "the sum of squares is least here, but the data cannot tell some parameters apart"};

  // A search of the whole domain. The list of what it found follows.
  static constexpr Reason global_optimum{converged, "proved: the global {minimum}", completeness};
  static constexpr Reason complete_list{converged, "proved: ", completeness};

  // Line searches, which test their own conditions.
  static constexpr Reason sufficient_decrease{converged, "the decrease is sufficient"};
  static constexpr Reason goldstein{converged, "Goldstein's conditions hold"};
  static constexpr Reason wolfe{converged, "the Wolfe conditions hold"};
  static constexpr Reason strong_wolfe{converged, "the strong Wolfe conditions hold"};
  static constexpr Reason approximate_wolfe{converged, "the approximate Wolfe conditions hold"};
  static constexpr Reason longest_step{boundary, "the {lowest} point is at <--max-step>"};
  static constexpr Reason first_dip{converged, "this is the first {minimum} along the line"};
  static constexpr Reason proved_dip{converged,
                                     "this is the {lowest} point up to <--max-step>, as proved"};
  static constexpr Reason scanned_dip{
      converged, "this is the {lowest} dip that a scan up to <--max-step> found"};

  // Work that seeks nothing, as a value or a fixed step does.
  static constexpr Reason done{converged, ""};
};

}  // namespace nadir
