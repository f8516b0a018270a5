// How one file writes its rows.
#pragma once

#include "batch/dates.hpp"
#include "job/request.hpp"
#include "nadir/error.hpp"

namespace nadir {

/// A cell that has two readings. Its row is not bad, so it may not be skipped.
class Ambiguity : public InputError {
 public:
  using InputError::InputError;
};

/// Why a decimal mark is taken.
enum class Basis {
  stated,   ///< By --decimal.
  shown,    ///< By a number that has no other reading.
  assumed,  ///< It is the usual one beside the delimiter, and nothing has shown otherwise.
};

struct Dialect {
  static constexpr char one_column = '\n';
  static constexpr char spaces = ' ';
  static constexpr char undecided = '\0';

  bool is_json = false;
  char delimiter = undecided;
  Decimal decimal = Decimal::unknown;
  Basis basis = Basis::shown;

  // Among spaces a blank cell leaves no trace, and a cell of words looks like several.
  /// If columns line up: a blank place before each but the first.
  std::vector<std::size_t> cuts = {};
  bool has_words = false;             ///< In some column.
  std::size_t last_word_columns = 0;  ///< How many at the end of a row hold words.

  /// For each column that holds dates or times, what they count from.
  std::vector<std::optional<Timeline>> timelines = {};

  /// True if 1,5 is one number even where a list could stand. Spreadsheets part cells with
  /// semicolons just where the comma is the decimal mark.
  [[nodiscard]] bool has_decimal_commas() const {
    return delimiter == ';' ? decimal != Decimal::point
                            : decimal == Decimal::comma && basis == Basis::stated;
  }
};

}  // namespace nadir
