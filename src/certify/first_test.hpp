// The test that settles most answers in one variable: interval Newton, as in `ScalarChecker`, on a
// box that is given, for a formula that is smooth there.
#pragma once

#include "certify/certificate.hpp"
#include "formula/tape/close_encloser.hpp"
#include "result/verdict.hpp"

namespace nadir {

class FirstTest {
 public:
  struct Passed {
    Range where;  ///< Holds the solution.
    Certificate certificate;
  };

  /// What the encloser must have been run to.
  static constexpr std::size_t order_for(Goal goal) { return goal == Goal::root ? 0 : 1; }

  /// Let g be f for a root, and f' otherwise. If g' has no zero in the row's interval around x, and
  /// x - g(x)/g' lies there too, then so does exactly one zero of g. The sign of g' tells a minimum
  /// from a maximum.
  template <std::size_t Rows>
  static std::optional<Passed> of(const CloseEncloserOf<Rows>& f, std::size_t row, Goal goal);
};

}  // namespace nadir
