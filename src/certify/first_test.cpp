#include "certify/first_test.hpp"

namespace nadir {

template <std::size_t Rows>
[[gnu::flatten]] std::optional<FirstTest::Passed> FirstTest::of(const CloseEncloserOf<Rows>& f,
                                                                std::size_t row, Goal goal) {
  if (!f.has_terms(row) || f.order() != order_for(goal)) return std::nullopt;
  const CloseTerms<1> terms = f.terms(row);
  const bool is_root = goal == Goal::root;
  if (!is_root &&
      !(std::isfinite(terms.at[0].radius) && sign_of(terms.over[2].middle) == orientation(goal)))
    return std::nullopt;
  const Ball step =
      is_root ? terms.at[0] * inverse(terms.over[1]) : terms.at[1] * inverse(twice(terms.over[2]));
  const auto [x, radius] = f.interval(row);
  const Range where = (x - step.ends()).outward();
  const double bound = farthest_from_zero((FastInterval(where) - x).outward());
  // So the box holds all that is within the bound, and has no other solution.
  if (!(std::isfinite(step.radius) && bound <= radius)) return std::nullopt;
  return Passed{where, Certificate(true, bound)};
}

template std::optional<FirstTest::Passed> FirstTest::of(const CloseEncloser&, std::size_t, Goal);
template std::optional<FirstTest::Passed> FirstTest::of(
    const CloseEncloserOf<rows_enclosed_at_once>&, std::size_t, Goal);

}  // namespace nadir
