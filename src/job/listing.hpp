// A result for people to read.
#pragma once

#include "job/request.hpp"
#include "result/cell.hpp"
#include "solve/several.hpp"

namespace nadir {

inline constexpr std::size_t page_width = 100;

std::string in_bold(std::string_view text, bool colour);
/// A number with `digits` significant digits, or the shortest exact ones.
std::string with_digits(double x, std::optional<int> digits);

std::string rate_in_words(const Convergence& rate, int decimals = 2);

/// Labelled lines, wrapped to the page, under a table if that has rows.
class Listing {
 public:
  Listing() = default;
  explicit Listing(const Style& style) : digits_(style.digits), colour_(style.colour) {}

  void add(std::string_view label, std::string_view text);
  /// `value_label` is empty for the usual one.
  void add_point(const Names& names, std::span<const double> x, double fx,
                 std::string_view value_label = {});
  void add_constraints(const std::vector<ConstraintState>& constraints);
  void add_status(Status status, std::string_view message);

  [[nodiscard]] std::string bold(std::string_view text) const { return in_bold(text, colour_); }
  [[nodiscard]] std::string number(double x) const { return with_digits(x, digits_); }
  /// With `usual_digits`, unless --digits is given.
  [[nodiscard]] std::string number(double x, int usual_digits) const {
    return with_digits(x, digits_.value_or(usual_digits));
  }
  [[nodiscard]] std::string numbers(std::span<const double> values) const;
  [[nodiscard]] std::string range(Range range) const;
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool has_status() const { return has_status_; }

  Columns columns;
  std::vector<Row> rows;

 private:
  std::optional<int> digits_;
  bool colour_ = false, has_status_ = false;
  std::string text_;
};

}  // namespace nadir
