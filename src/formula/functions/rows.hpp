// The kinds of row that the tables of functions share.
#pragma once

#include "formula/functions/operation.hpp"
#include "formula/functions/slopes.hpp"

namespace nadir::rows {

using rules::Domain;
using rules::Flaw;
using enum Nature;
using enum Ulps;

inline constexpr Domain everywhere{whole_line, true};
inline constexpr Domain positive{{0, infinity}, false};
inline constexpr Domain unit_range{{-1, 1}, true};

/// v = Value(u), smooth inside its domain. `Derivatives` takes u and v, and `Expand` gives the
/// Taylor series about an interval.
template <double (*Value)(double), class Derivatives, class Expand>
constexpr Operation smooth(Nature nature, Domain domain, Derivatives /*slopes*/,
                           Expand /*series*/) {
  return {1,
          nature,
          [](double u, double, double) { return Value(u); },
          [](double u, double, double v) {
            const Slopes slopes = Derivatives()(u, v);
            return Partials<double>{.a = slopes.first, .aa = slopes.second};
          },
          strictly([](const Operation& self, auto& u, auto&) {
            return rules::smooth_function(u, self.domain, Expand());
          }),
          domain};
}

/// A function that never falls, and is level between the integers or, for `sign`, beside 0.
template <double (*Value)(double), class Steps>
constexpr Operation staircase(Steps /*its range, and whether a step lies in an interval*/) {
  return {1, piecewise, [](double u, double, double) { return Value(u); }, level,
          []<class I>(const Operation&, const EnclosureOf<I>& u, const auto&, const auto&) {
            if (u.is_undefined()) return u;
            const auto [range, holds_a_step] = Steps()(u.value());
            return rules::stepwise(range, holds_a_step, u);
          }};
}

}  // namespace nadir::rows
