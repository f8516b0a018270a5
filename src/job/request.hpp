// A whole command line, in real types: the problem, the rows to solve it for, and the output.
#pragma once

#include "job/problem.hpp"

namespace nadir {

enum class Format { table, csv, tsv, json, jsonl, markdown, latex };

/// The options that shape the output.
struct Style {
  Format format = Format::table;
  std::optional<int> digits;
  std::optional<int> places;  ///< After the decimal point. It overrules `digits`.
  Names columns;
  bool summary = false, quiet = false, header = true;
  bool traces = false;     ///< Of every method, in a comparison.
  bool residuals = false;  ///< Of a fit.
  bool colour = false;

  [[nodiscard]] bool is_json() const { return format == Format::json || format == Format::jsonl; }
  /// True if it has the columns and the rounding of a table, which are for people.
  [[nodiscard]] bool is_tabular() const {
    return format == Format::table || format == Format::markdown || format == Format::latex;
  }
};

enum class Decimal { point, comma, unknown };

enum class DateOrder { day_first, month_first, year_first };
inline constexpr std::array<std::string_view, 3> date_order_names = {"dmy", "mdy", "ymd"};
inline constexpr std::size_t date_orders = date_order_names.size();

/// How to read a file.
struct FileOptions {
  std::string encoding;  ///< Empty if the file is to say.
  Decimal decimal = Decimal::unknown;
  std::optional<char> delimiter;
  std::optional<DateOrder> date_order;
  Names column_names;  ///< For a file with no header.
  bool skips_bad_rows = false;
  bool is_verbose = false;
  std::string column;  ///< For `rate`, as is the next.
  bool holds_errors = false;
};

struct RowOptions {
  std::vector<Assignment> sweeps;
  std::optional<std::string> params;
  std::optional<std::size_t> jobs;
  std::optional<Command> command;  ///< For the rows of a batch that name none.
  bool profiles = false;
};

struct Request {
  Problem problem;
  RowOptions rows;
  FileOptions files;
  Style style;
  std::optional<std::string> data;          ///< The path of `--data`.
  std::optional<std::string> where;         ///< The condition on its rows.
  std::optional<std::string> formula_file;  ///< The path of `--file`.
  std::string output;                       ///< Empty for standard output.
  std::optional<std::string> plot;
  bool is_verbose = false;
  std::vector<const Option*> given;
};

}  // namespace nadir
