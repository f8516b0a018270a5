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
/// As --places or --digits asks, or else with `usual_digits`.
std::string styled(double x, const Style& style, std::optional<int> usual_digits = {});

std::string rate_in_words(const Convergence& rate, int decimals = 2);

/// Labelled lines, wrapped to the page, under a table if that has rows.
class Listing {
 public:
  Listing() = default;
  explicit Listing(const Style& style) : style_(style) {}

  void add(std::string_view label, std::string_view text);
  /// `value_label` is empty for the usual one.
  void add_point(const Names& names, std::span<const double> x, double fx,
                 std::string_view value_label = {});
  void add_constraints(const std::vector<ConstraintState>& constraints);
  void add_status(Status status, std::string_view message);

  [[nodiscard]] std::string bold(std::string_view text) const {
    return in_bold(text, style_.colour);
  }
  [[nodiscard]] std::string number(double x) const { return styled(x, style_); }
  /// With `usual_digits`, unless the style says otherwise.
  [[nodiscard]] std::string number(double x, int usual_digits) const {
    return styled(x, style_, usual_digits);
  }
  [[nodiscard]] std::string numbers(std::span<const double> values) const;
  [[nodiscard]] std::string range(Range range) const;
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool has_status() const { return has_status_; }

  Columns columns;
  std::vector<Row> rows;

 private:
  Style style_;
  bool has_status_ = false;
  std::string text_;
};

}  // namespace nadir
