#include "batch/spacing.hpp"

#include "base/text.hpp"

namespace nadir {
namespace {

Names cut_at_wide_gaps(std::string_view line) {
  Names titles;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t end = std::min({line.find("  "), line.find('\t'), line.size()});
    titles.emplace_back(line.substr(0, end));
    line = trimmed(line.substr(end));
  }
  return titles;
}

/// The last place of each gap that runs down through all the lines, and is at least so wide.
std::vector<std::size_t> gaps_through(std::span<const std::string_view> lines,
                                      std::size_t least_width) {
  std::vector<bool> is_filled;
  for (const std::string_view line : lines) {
    for (std::size_t at = 0, place = 0; at < line.size(); ++place) {
      if (place == is_filled.size()) is_filled.push_back(false);
      if (next_character(line, at) != ' ') is_filled[place] = true;
    }
  }
  std::vector<std::size_t> gaps;
  std::optional<std::size_t> last_filled;
  for (std::size_t place = 0; place < is_filled.size(); ++place) {
    if (!is_filled[place]) continue;
    if (last_filled && place - *last_filled > least_width) gaps.push_back(place - 1);
    last_filled = place;
  }
  return gaps;
}

}  // namespace

std::vector<Names> spaced_titles(std::string_view header) {
  Names words;
  int depth = 0;
  for (const std::string& word : cells_in(header, Dialect::spaces)) {
    const bool is_unit =
        !words.empty() && !word.empty() &&
        (depth > 0 || depth_change(word[0]) > 0 || word == "/" || words.back().ends_with(" /"));
    is_unit ? words.back() += " " + word : words.emplace_back(word);
    for (const char c : word) depth += depth_change(c);
  }
  std::vector<Names> ways = {words};
  if (Names wide = cut_at_wide_gaps(header);
      wide != words && header.find('"') == std::string_view::npos)
    ways.push_back(std::move(wide));
  if (words.size() > 1 && words[0].ends_with(':'))
    ways.emplace_back(words.begin() + 1, words.end());
  return ways;
}

void learn_spacing(Dialect& dialect, std::size_t count, std::string_view header,
                   std::span<const std::string_view> rows) {
  std::vector<std::string_view> lines;
  std::vector<int> lead_of_words(count);
  for (const std::string_view row : rows) {
    const Names cells = cells_in(row, Dialect::spaces);
    bool has_a_number = false;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const CellShape shape = shape_of(cells[i]);
      has_a_number = has_a_number || shape == CellShape::value;
      if (i < count)
        lead_of_words[i] += shape == CellShape::word ? 1 : shape == CellShape::value ? -1 : 0;
    }
    if (has_a_number) lines.push_back(row);  // a remark under the table is in no column
  }
  const auto holds_words = [](int lead) { return lead > 0; };
  dialect.has_words = std::ranges::any_of(lead_of_words, holds_words);
  dialect.last_word_columns = std::min(
      count - 1, static_cast<std::size_t>(
                     std::find_if_not(lead_of_words.rbegin(), lead_of_words.rend(), holds_words) -
                     lead_of_words.rbegin()));
  // The header has to line up too, or a column that is blank in these rows would go unseen.
  lines.push_back(header);
  const auto has = [&](std::string_view text) {
    return std::ranges::any_of(
        lines, [=](std::string_view line) { return line.find(text) != std::string_view::npos; });
  };
  if (!has("  ") || has("\"") || has("\t")) return;  // then gaps line up only by chance
  for (const std::size_t least_width : {1U, 2U}) {
    if (std::vector<std::size_t> gaps = gaps_through(lines, least_width); gaps.size() + 1 == count)
      dialect.cuts = std::move(gaps);
  }
}

}  // namespace nadir
