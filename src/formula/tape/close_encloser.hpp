// A smooth formula of one variable, at a point and over a small interval around it, in one pass. A
// batch asks this of every row, so it leaves out all that only a kink or a jump would need.
#pragma once

#include <span>

#include "formula/tape/quick_codes.hpp"
#include "number/ball.hpp"

namespace nadir {

/// Taylor coefficients, up to `Order` at the point and one further over the interval.
template <std::size_t Order>
struct CloseTerms {
  std::array<Ball, Order + 1> at;
  std::array<Ball, Order + 2> over;
};

/// Enough to fill the vector registers, and to share the cost of choosing each operation.
inline constexpr std::size_t rows_enclosed_at_once = 16;

/// `Rows` is 1 or `rows_enclosed_at_once`. What a row gets does not depend on that.
template <std::size_t Rows>
class CloseEncloserOf {
 public:
  /// The tape must outlive it.
  explicit CloseEncloserOf(const Tape& tape);
  /// False for a formula of several variables, or with a sum or a product.
  [[nodiscard]] static bool suits(const Tape& tape) {
    return tape.variable_count == 1 && tape.loops.empty() && tape.varies[tape.result] != 0;
  }

  void set_parameters(std::size_t row, std::span<const Ball> values) {
    for (std::size_t i = 0; i < values.size(); ++i) slots_[1 + i].at[0].set(row, values[i]);
  }
  /// Asks for that row in the next run. The middle is the point.
  void place(std::size_t row, Ball interval) {
    slots_[0].at[0].set(row, {interval.middle});
    slots_[0].over[0].set(row, interval);
    is_placed_[row] = true;
  }
  /// `order` is 0 or 1.
  void run(std::size_t order);

  /// False unless the row was placed for the last run. With finite terms, it shows that every part
  /// of the formula is smooth over the interval.
  [[nodiscard]] bool has_terms(std::size_t row) const { return has_terms_[row]; }
  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] Ball interval(std::size_t row) const { return slots_[0].over[0][row]; }
  /// Those beyond the order of the last run mean nothing.
  [[nodiscard]] CloseTerms<1> terms(std::size_t row) const {
    return slots_[tape_.result].template get<1>(row);
  }

 private:
  struct Lane {
    std::array<double, Rows> middles = {}, radii = {};

    Ball operator[](std::size_t row) const { return {middles[row], radii[row]}; }
    void set(std::size_t row, Ball ball) {
      middles[row] = ball.middle;
      radii[row] = ball.radius;
    }
  };
  /// A slot that does not vary has only `at[0]`.
  struct Lanes {
    std::array<Lane, 2> at;
    std::array<Lane, 3> over;

    template <std::size_t Order>
    [[nodiscard]] CloseTerms<Order> get(std::size_t row) const {
      CloseTerms<Order> terms;
      for (std::size_t k = 0; k <= Order; ++k) terms.at[k] = at[k][row];
      for (std::size_t k = 0; k <= Order + 1; ++k) terms.over[k] = over[k][row];
      return terms;
    }
    template <std::size_t Order>
    void set(std::size_t row, const CloseTerms<Order>& terms) {
      for (std::size_t k = 0; k <= Order; ++k) at[k].set(row, terms.at[k]);
      for (std::size_t k = 0; k <= Order + 1; ++k) over[k].set(row, terms.over[k]);
    }
  };

  [[gnu::noinline]] bool run_fixed(std::size_t row);
  template <std::size_t Order>
  void run_node(QuickCode code, const Node& node);
  template <std::size_t Order>
  [[gnu::noinline]] bool run_rule(const Node& node, std::size_t row);

  const Tape& tape_;
  std::vector<QuickCode> codes_;
  std::vector<Lanes> slots_;
  std::size_t order_ = 0;
  std::array<bool, Rows> is_placed_ = {}, has_terms_ = {};
};

using CloseEncloser = CloseEncloserOf<1>;

}  // namespace nadir
