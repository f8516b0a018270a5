// Numbers as spreadsheets and instruments write them.
#pragma once

#include "batch/dialect.hpp"

namespace nadir {

/// What was done to a cell, of which the user is told once.
enum class Conversion { none, thousands, percent, currency, negative, formula, days, seconds };

struct Numeral {
  std::string plain;  ///< As a formula would have it.
  Conversion conversion = Conversion::none;
};

/// Nothing if the text is no single number. Throws `Ambiguity` for one such as 1,234, if the
/// dialect does not settle it.
std::optional<Numeral> read_numeral(std::string_view text, const Dialect& dialect);

/// What a cell shows of the decimal mark.
struct MarkEvidence {
  Decimal mark = Decimal::unknown;
  bool is_sure = false;  ///< Otherwise it could also be a thousands separator.
};
MarkEvidence mark_in(std::string_view text);

/// True for text such as 2.01(3), 2.5+1 or 10/2023, which a formula's reader would take for
/// arithmetic.
bool mimics_arithmetic(std::string_view text);
/// The value of a cell such as 1/3 or pi/2.
std::optional<double> formula_value(std::string_view text);

enum class CellShape {
  empty,
  missing,    ///< NA and its like.
  value,      ///< A number in any spelling, a date or a time.
  malformed,  ///< It starts as a number does.
  word,
};
CellShape shape_of(std::string_view cell);

}  // namespace nadir
