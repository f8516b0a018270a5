#include "report/layout.hpp"

#include <algorithm>
#include <cmath>

#include "base/refuse.hpp"
#include "base/spreadsheet.hpp"
#include "base/text.hpp"
#include "problem/expression.hpp"
#include "report/json.hpp"
#include "report/markup.hpp"
#include "report/output.hpp"

namespace nadir {
namespace {

constexpr int usual_digits = 10;
constexpr int brief_digits = 4;
constexpr std::size_t sign_and_exponent = 6;

/// An answer keeps the digits that --precision asked for.
std::string long_text(const LongNumber& x, int digits, const Style& style) {
  if (x.is_answer) return digits_of(x.value, x.digits, true);
  return style.places ? with_places(x.value, *style.places) : digits_of(x.value, digits, false);
}

struct DelimitedAppender {
  std::string& text;
  char delimiter;
  const Style& style;

  void operator()(std::monostate /*nothing*/) const {}
  void operator()(double x) const { style.places ? rounded(x) : append_number(text, x); }
  [[gnu::noinline]] void rounded(double x) const { text += styled(x, style); }
  void operator()(std::int64_t n) const { text += std::to_string(n); }
  void operator()(bool yes) const { text += yes ? "true" : "false"; }
  void operator()(const std::string& words) const { (*this)(std::string_view(words)); }
  [[gnu::noinline]] void operator()(const LongNumber& x) const {
    text += long_text(x, x.digits, style);
  }
  void operator()(const Verbatim& cell) const {
    if (cell.is_number || plain_number(cell.text)) {
      text += cell.text;
    } else {
      (*this)(cell.text);
    }
  }
  [[gnu::noinline]] void operator()(std::string_view words) const {
    const auto is_special = [this](char c) {
      return c == delimiter || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
    };
    const bool quoted =
        std::any_of(words.begin(), words.end(), is_special) || words.starts_with('#');
    if (quoted) text += '"';
    if (needs_guard(words)) text += '\'';
    for (const char c : words) text.append(c == '"' ? 2 : 1, c);
    if (quoted) text += '"';
  }
};

/// In one piece, since a batch writes millions of cells.
[[gnu::flatten]] void append_delimited(std::string& text, const Row& row,
                                       std::span<const std::size_t> chosen, const Style& style) {
  const DelimitedAppender appender{text, style.format == Format::csv ? ',' : '\t', style};
  const std::size_t start = text.size();
  for (const std::size_t i : chosen) {
    std::visit(appender, row[i]);
    text += appender.delimiter;
  }
  if (text.size() == start + 1) text.insert(start, "\"\"");  // readers drop a blank line
  text.back() = '\n';
}

std::string_view usual_name(std::string_view name) {
  constexpr auto other_names = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"evaluations", "f_evals"},
       {"evaluations.f", "f_evals"},
       {"evaluations.df", "df_evals"},
       {"evaluations.d2f", "d2f_evals"},
       {"a", "lower"},
       {"b", "upper"},
       {"f", "fx"}});
  for (const auto& [other, usual] : other_names) {
    if (name == other) return usual;
  }
  return name;
}

}  // namespace

Layout::Layout(Columns offered, const Style& style) : offered_(std::move(offered)), style_(style) {
  for (Column& column : offered_) {
    const int asked = style.digits.value_or(column.digits > 0 ? column.digits : usual_digits);
    const int digits = column.digits =
        column.look == Look::brief ? std::min(asked, brief_digits) : asked;
    if (column.title.empty()) column.title = column.name;
    const std::size_t usual =
        column.look == Look::count ? 4
        : column.look == Look::text
            ? 10
            : static_cast<std::size_t>(style.places.value_or(digits)) + sign_and_exponent;
    const bool is_fixed =
        style.places && (column.look == Look::number || column.look == Look::brief);
    column.width = std::max(column.width > 0 && !is_fixed ? column.width : usual,
                            character_count(column.title));
  }
  if (!style.columns.empty()) {
    choose_named();
    return;
  }
  chosen_ = first_places(offered_.size());
  if (style.is_tabular()) drop_what_overflows();
}

void Layout::choose_named() {
  std::vector<std::string> names;
  for (const Column& column : offered_) names.push_back(column.name);
  for (const std::string& wanted : style_.columns) {
    auto found = std::find(names.begin(), names.end(), wanted);
    if (found == names.end()) {
      found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return lower_case(name) == lower_case(wanted);
      });
    }
    if (found == names.end()) found = std::find(names.begin(), names.end(), usual_name(wanted));
    const auto is_the_variable = [&](const Column& one) {
      return !one.variable.empty() && one.variable == wanted;
    };
    const auto variable =
        names.begin() + (std::ranges::find_if(offered_, is_the_variable) - offered_.begin());
    if (found == names.end()) found = variable;
    if (found != variable && variable != names.end())
      tell(fmt::format(
          "--columns: {0} stands for the column {1}; the variable {0} is in the column x", wanted,
          *found));
    if (found == names.end()) {
      refuse("--columns: there is no column '{}' here. Choose from {}", printable(wanted),
             printable(joined(names), 400));
    }
    chosen_.push_back(static_cast<std::size_t>(found - names.begin()));
    Column& column = offered_[chosen_.back()];
    column.name = column.title = wanted;
    column.width = std::max(column.width, character_count(wanted));
  }
}

void Layout::drop_what_overflows() {
  std::ranges::stable_sort(chosen_, {}, [this](std::size_t i) { return offered_[i].place; });
  left_out_.clear();
  while (true) {
    std::size_t total = 0;
    int highest = 0;
    for (const std::size_t i : chosen_) {
      total += offered_[i].width + (offered_[i].look == Look::text ? 2 : 1);
      highest = std::max(highest, offered_[i].rank);
    }
    const bool fits = total <= page_width + 1 || style_.format != Format::table;
    if (highest == 0 || (fits && highest < Column::hidden)) return;
    for (const std::size_t i : chosen_) {
      if (offered_[i].rank == highest && highest < Column::hidden)
        left_out_.push_back(offered_[i].name);
    }
    std::erase_if(chosen_, [&](std::size_t i) { return offered_[i].rank == highest; });
  }
}

void Layout::fit_to(std::span<const Row> rows) {
  if (!style_.is_tabular()) return;
  for (std::size_t i = 0; i < offered_.size(); ++i) {
    Column& column = offered_[i];
    column.width = character_count(column.title);
    for (const Row& row : rows)
      column.width = std::max(column.width, character_count(shown(row[i], column)));
    if (column.look != Look::text) ++column.width;
  }
  if (!style_.columns.empty()) return;
  chosen_ = first_places(offered_.size());
  drop_what_overflows();
}

std::string Layout::footer() const {
  if (style_.format != Format::table) return std::string(table_end(style_));
  if (left_out_.empty() || !style_.header) return "";
  return fmt::format("(left out for room: {}; --columns shows them)\n",
                     printable(joined(left_out_)));
}

Row Layout::with_lags(Row row) {
  if (!style_.is_tabular()) return row;
  const Row before = std::exchange(previous_, row);
  for (std::size_t i = 0; i < offered_.size() && !before.empty(); ++i) {
    if (offered_[i].lags && !std::holds_alternative<std::monostate>(before[i])) row[i] = before[i];
  }
  return row;
}

std::string Layout::shown(const Cell& cell, const Column& column) const {
  if (const auto* x = std::get_if<double>(&cell))
    return style_.places ? styled(*x, style_) : with_digits(*x, column.digits);
  if (const auto* x = std::get_if<LongNumber>(&cell)) return long_text(*x, column.digits, style_);
  if (const auto* n = std::get_if<std::int64_t>(&cell)) return std::to_string(*n);
  if (const auto* yes = std::get_if<bool>(&cell)) return *yes ? "yes" : "no";
  if (const auto* words = std::get_if<std::string_view>(&cell)) return printable(*words, 1000);
  if (const auto* words = std::get_if<std::string>(&cell)) return printable(*words, 1000);
  if (const auto* input = std::get_if<Verbatim>(&cell)) return printable(input->text, widest_input);
  return "";
}

void Layout::append_aligned(std::string& text, const std::vector<std::string>& cells) const {
  std::string line;
  std::size_t edge = 0;  // a cell that overflows takes its room from the padding of the next
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Column& column = offered_[chosen_[i]];
    const bool left = column.look == Look::text;
    const std::size_t gap = i == 0 ? 0 : left ? 2 : 1;
    const std::size_t size = character_count(cells[i]);
    const std::size_t begin = edge + gap + (left ? 0 : column.width - std::min(size, column.width));
    edge += gap + column.width;
    const std::size_t used = character_count(line);
    line.append(std::max(begin, used + (i == 0 ? 0 : 1)) - used, ' ').append(cells[i]);
  }
  line.erase(line.find_last_not_of(' ') + 1);
  text += line;
}

std::string Layout::header() const {
  if (!style_.header || style_.is_json()) return "";
  if (style_.is_tabular() && style_.format != Format::table) {
    Columns columns;
    for (const std::size_t i : chosen_) columns.push_back(offered_[i]);
    return markup_header(style_.format, columns);
  }
  std::string text;
  if (style_.format != Format::table) {
    Row names;
    for (const Column& column : offered_) names.emplace_back(column.name);
    append(text, names);
    return text;
  }
  std::vector<std::string> names;
  for (const std::size_t i : chosen_) names.push_back(printable(offered_[i].title));
  append_aligned(text, names);
  return in_bold(text, style_.colour) + "\n";
}

void Layout::append(std::string& text, const Row& row) const {
  if (style_.is_json()) {
    Fields fields;
    for (const std::size_t i : chosen_) fields.push_back({offered_[i].name, row[i]});
    text += json_of(std::move(fields));
    return;
  }
  if (style_.is_tabular()) {
    std::vector<std::string> cells;
    for (const std::size_t i : chosen_) cells.push_back(shown(row[i], offered_[i]));
    style_.format == Format::table ? append_aligned(text, cells)
                                   : append_markup(text, style_.format, cells);
    text += '\n';
    return;
  }
  append_delimited(text, row, chosen_, style_);
}

std::string render(const Columns& columns, std::span<const Row> rows, const Style& style) {
  Layout layout(columns, style);
  layout.fit_to(rows);
  std::string text = style.format == Format::json ? "[" : layout.header();
  for (const Row& row : rows) {
    if (style.format == Format::json) text += &row == rows.data() ? "\n    " : ",\n    ";
    layout.append(text, row);
    if (style.format == Format::jsonl) text += '\n';
  }
  return style.format == Format::json ? text + "\n  ]" : text + layout.footer();
}

std::string render(const Listing& listing, const Style& style) {
  if (listing.rows.empty()) return listing.text();
  Style all_columns = style;
  all_columns.columns.clear();
  return render(listing.columns, listing.rows, all_columns) + "\n" + listing.text();
}

std::string bare_text(const Cell& answer, const Style& style) {
  if (const auto* x = std::get_if<double>(&answer)) return styled(*x, style);
  std::string text;
  std::visit(DelimitedAppender{text, ',', style}, answer);
  return text;
}

std::string bare_answer(const Outcome& outcome, const Style& style) {
  std::string text;
  for (const ResultRow& row : outcome.rows) {
    if (!std::holds_alternative<std::monostate>(row.answer)) {
      text += bare_text(row.answer, style) + "\n";
      continue;
    }
    for (const double x : row.x) text += styled(x, style) + ",";
    if (!row.x.empty()) text.back() = '\n';
  }
  return text;
}

}  // namespace nadir
