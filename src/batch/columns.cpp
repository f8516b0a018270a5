#include "batch/columns.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "exec/external.hpp"
#include "formula/read/vocabulary.hpp"
#include "job/computed.hpp"

namespace nadir {
namespace {

/// "time (s)" and "time [s]" name time.
std::string_view without_unit(std::string_view header, Units units) {
  const bool may_have_one =
      units == Units::ignored && (header.ends_with(')') || header.ends_with(']'));
  return may_have_one ? trimmed(header.substr(0, header.find_first_of("(["))) : header;
}

/// The word that a header names: exactly, or else in another letter case.
std::optional<std::string> word_for(std::string_view header, const Names& words,
                                    const Names& all_headers) {
  std::optional<std::string> name = read_name(header);
  if (!name || has(words, *name)) return name;
  std::optional<std::string> found;
  for (const std::string& word : words) {
    if (lower_case(word) != lower_case(*name) || has(all_headers, word) || find_constant(word))
      continue;
    if (found)
      refuse("the column '{}' could set {} or {}; write it in the formula's letter case", *name,
             *found, word);
    found = word;
  }
  return found;
}

}  // namespace

Names words_of(const Problem& problem) {
  Names words =
      problem.formula ? words_in(*problem.formula) : placeholders_in(problem.exec.value_or(""));
  add_new(words, words_in_numbers(problem));
  for (const std::string& variable : problem.variables) std::erase(words, variable);
  for (const std::string& variable : problem.named_variables()) std::erase(words, variable);
  return words;
}

void erase_functions(Names& words) {
  std::erase_if(words,
                [](const std::string& word) { return word != "gamma" && is_reserved(word); });
}

HeaderRule header_with_any_of(const Names& words, Units units) {
  const auto recognises = [&words, units](std::string_view header) {
    const std::string name = lower_case(read_name(without_unit(header, units)).value_or(""));
    return std::ranges::any_of(words,
                               [&](const std::string& word) { return lower_case(word) == name; });
  };
  return {recognises, "a name from the problem: " + printable(joined(words))};
}

std::pair<Names, std::vector<std::size_t>> bind_columns(const TableReader& table,
                                                        const Names& words, Units units) {
  std::pair<Names, std::vector<std::size_t>> bound;
  Names headers = table.columns();
  for (std::string& header : headers) {
    const std::string bare(without_unit(header, units));
    if (!has(table.columns(), bare)) header = bare;
  }
  for (std::size_t i = 0; i < headers.size(); ++i) {
    const std::optional<std::string> word = word_for(headers[i], words, headers);
    if (!word || !has(words, *word)) continue;
    if (has(bound.first, *word)) refuse("two columns set {}; rename one", *word);
    bound.first.push_back(*word);
    bound.second.push_back(i);
  }
  return bound;
}

}  // namespace nadir
