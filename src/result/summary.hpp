#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/real.hpp"
#include "result/verdict.hpp"

namespace nadir {

/// An observed order under this is taken for 1.
inline constexpr double linear_up_to = 1.1;

/// The r and c of e(k+1) = c e(k)^r.
struct Convergence {
  double order;
  double constant;  ///< 1 if it is sublinear; NaN for a cyclic method, which has no single one.
  double evaluations_a_step = not_a_number;
  /// It rests on so few steps that an unusual constant could pass for another order.
  bool is_rough = false;

  /// How fast the correct digits multiply with each evaluation: Ostrowski's efficiency index.
  [[nodiscard]] double order_an_evaluation() const {
    return std::pow(order, 1 / evaluations_a_step);
  }
  /// Or slower.
  [[nodiscard]] bool is_linear() const { return order < linear_up_to; }
  /// "sublinear", "linear", "superlinear", "quadratic" or "cubic".
  [[nodiscard]] std::string_view kind() const {
    if (is_linear()) return constant >= 1 ? "sublinear" : "linear";
    if (order < 1.85) return "superlinear";
    return order < 2.7 ? "quadratic" : "cubic";
  }
};

/// What the result of every kind of search has.
struct Summary {
  Verdict verdict;
  std::string detail;  ///< Follows the verdict's message.
  double fx = not_a_number;
  std::int64_t iterations = 0;
  Evaluations evaluations;
  std::optional<PointKind> point;
  std::optional<Convergence> convergence;

  [[nodiscard]] std::string message(Voice voice) const { return verdict.message(voice) + detail; }
  /// An optimum may have a value that no double holds. It is then rounded towards 0, and says so.
  void keep_value_finite() {
    if (!verdict.ok() || !std::isinf(fx)) return;
    fx = std::copysign(largest, fx);
    detail += "; f is beyond the range of doubles there, and the largest double stands for it";
  }
};

}  // namespace nadir
