#pragma once

#include <optional>
#include <span>

#include "job/outcome.hpp"

namespace nadir {

/// A table cuts a cell from a file after this many characters.
inline constexpr std::size_t widest_input = 27;

/// Chooses among the columns on offer, and renders rows of them one at a time, so that output can
/// stream. In JSON a row is an object on one line, without the line's end.
class Layout {
 public:
  /// Refuses a name in --columns that is not on offer.
  Layout(Columns offered, const Style& style);

  /// For a table whose rows are all known: makes each column as wide as it needs to be.
  void fit_to(std::span<const Row> rows);

  [[nodiscard]] std::string header() const;
  /// What follows the rows. A table names the columns that did not fit, if any did not.
  [[nodiscard]] std::string footer() const;
  /// `row` has a cell for every column on offer; those not chosen may be left empty.
  void append(std::string& text, const Row& row) const;
  /// The next row of a trace, as a table shows it: see `Column::lags`.
  Row with_lags(Row row);

  /// Positions among the columns on offer.
  [[nodiscard]] const std::vector<std::size_t>& chosen() const { return chosen_; }

 private:
  void choose_named();
  void drop_what_overflows();
  [[nodiscard]] std::string shown(const Cell& cell, const Column& column) const;
  void append_aligned(std::string& text, const std::vector<std::string>& cells) const;

  Columns offered_;
  Style style_;
  std::vector<std::size_t> chosen_;
  Names left_out_;
  Row previous_;
};

/// All rows in a format, for output that does not stream. JSON gives an array.
std::string render(const Columns& columns, std::span<const Row> rows, const Style& style);

/// The table of a listing, and then its lines.
std::string render(const Listing& listing, const Style& style);

/// For -q.
std::string bare_text(const Cell& answer, const Style& style);
/// A line for each point, with its values separated by commas.
std::string bare_answer(const Outcome& outcome, const Style& style);

}  // namespace nadir
