// The numbers in options, each of which may be a formula of the parameters.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formula/read/formula.hpp"
#include "formula/tape/evaluator.hpp"
#include "job/problem.hpp"

namespace nadir {

class FastInterval;
class Interval;

/// The exact form of a number in a row. With no text, it is the shortest decimal of its double.
struct TypedNumber {
  std::string_view text;
  bool is_formula = false;  ///< Such as 1/3, and so no plain decimal.
};

class Quantity {
 public:
  /// `option` names it in errors.
  Quantity(std::string_view option, std::string_view text, const Names& parameters);

  /// Never NaN. `parameters` starts with the values of the names that it was made with.
  double value(std::span<const double> parameters);
  /// As typed: 0.1 and pi are enclosed, not rounded.
  [[nodiscard]] Interval enclosure(std::span<const Interval> parameters) const;
  [[nodiscard]] FastInterval enclosure(std::span<const FastInterval> parameters) const;
  [[nodiscard]] bool uses_parameters() const { return uses_parameters_; }

 private:
  struct Compiled {
    explicit Compiled(Formula read) : formula(std::move(read)), evaluator(formula.tape) {}
    Formula formula;
    Evaluator evaluator;
  };

  std::string option_, text_;
  double plain_ = 0;
  std::unique_ptr<Compiled> compiled_;  ///< Null for a plain number.
  bool uses_parameters_ = false;
};

/// The items of `0,1`, `[0, 1]`, `(0;1)`, `0..1`, `0:1` or `0 1`.
std::vector<std::string> split_list(std::string_view text);

std::vector<Quantity> read_quantities(std::string_view option, std::string_view text,
                                      const Names& parameters);

/// `a=2` as its name, in the spelling of formulas, and the text of its value.
Assignment split_assignment(std::string_view option, std::string_view text);

/// 1 for an opening bracket of any shape, and -1 for a closing one.
int depth_change(char c);
Names split_outside_brackets(std::string_view text, std::string_view separator);
/// Without one pair of brackets around the whole, of any shapes, as in [0, 1).
std::string_view unbracketed(std::string_view text);

}  // namespace nadir
