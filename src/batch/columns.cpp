#include "batch/columns.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/unicode.hpp"
#include "formula/read/vocabulary.hpp"
#include "job/computed.hpp"

namespace nadir {
namespace {

/// Most titles that are tried are rows, which the reader of formulas is slow to refuse.
std::optional<std::string> own_name(std::string_view title) {
  if (title.empty() || is_digit(title[0]) ||
      title.find_first_of(",;.:| \t") != std::string_view::npos)
    return std::nullopt;
  return read_name(title);
}

/// A title as a name: `_` for each run of characters that a name cannot have.
std::string as_a_name(std::string_view title) {
  if (std::optional<std::string> name = own_name(title)) return *name;
  std::string name;
  for (std::size_t at = 0; at < title.size();) {
    const std::size_t from = at;
    next_character(title, at);
    const std::string character(title.substr(from, at - from));
    const bool fits = is_ascii(character[0]) ? is_in_a_name(character[0])
                                             : read_name("a" + character) == "a" + character;
    if (fits || (!name.empty() && !name.ends_with('_'))) name += fits ? character : "_";
  }
  name.erase(name.find_last_not_of('_') + 1);
  return name.empty() || own_name(name) == name ? name : "column_" + name;
}

/// The names that a title answers to, the closest first.
Names names_for(std::string_view title, Units units) {
  Names names = {as_a_name(title)};
  if (is_reserved(names[0])) names.push_back("column_" + names[0]);
  if (units == Units::part_of_name) return names;
  for (const std::size_t end :
       {title.ends_with(')') || title.ends_with(']') ? title.find_first_of("([") : title.size(),
        title.find('/')}) {
    if (end < title.size()) names.push_back(as_a_name(trimmed(title.substr(0, end))));
  }
  return names;
}

/// 0 for the very name, and more for a looser match.
std::optional<std::size_t> distance_to(std::string_view title, const Names& names,
                                       const std::string& word) {
  const std::size_t is_respelt = own_name(title) ? 0 : 1;
  for (const bool any_case : {false, true}) {
    const auto found = std::ranges::find_if(names, [&](const std::string& name) {
      return any_case ? lower_case(name) == lower_case(word) && !find_constant(word) : name == word;
    });
    if (found != names.end())
      return (any_case ? 100 : 0) + is_respelt + static_cast<std::size_t>(found - names.begin());
  }
  return std::nullopt;
}

/// Calls `respell` with the name of each span in backticks, and of each word with dots, and puts
/// the name in its place if that says so.
template <class Respell>
std::string with_plain_names(std::string_view text, Respell respell) {
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at + 1;
    std::string name;
    const bool is_quoted = text[at] == '`' && text.find('`', end) != std::string_view::npos;
    if (is_quoted) {
      end = text.find('`', end) + 1;
      name = as_a_name(text.substr(at + 1, end - at - 2));
      if (is_reserved(name)) name.insert(0, "column_");
    } else if (is_in_a_name(text[at]) && !is_digit(text[at])) {
      while (end < text.size() &&
             (is_in_a_name(text[end]) ||
              (text[end] == '.' && end + 1 < text.size() && is_in_a_name(text[end + 1]))))
        ++end;
      if (text.substr(at, end - at).find('.') != std::string_view::npos)
        name = as_a_name(text.substr(at, end - at));
    }
    const std::string_view typed = text.substr(at, end - at);
    const bool is_replaced = !name.empty() && respell(name, typed);
    const bool needs_a_space =
        is_replaced && is_quoted && !plain.empty() && is_in_a_name(plain.back());
    plain += !is_replaced ? std::string(typed) : needs_a_space ? " " + name : name;
    if (is_replaced && end < text.size() && is_in_a_name(text[end])) plain += ' ';
    at = end;
  }
  return plain;
}

template <class Respell>
void respell_formulas(Problem& problem, Respell respell) {
  for (std::optional<std::string>* text : {&problem.formula, &problem.sigma}) {
    if (*text) *text = with_plain_names(**text, respell);
  }
  for (std::string& text : problem.constraints) text = with_plain_names(text, respell);
  for (Assignment& one : problem.assignments) one.value = with_plain_names(one.value, respell);
}

auto if_a_column_of(const TableReader& table, bool is_last_file) {
  return [&table, is_last_file](const std::string& name, std::string_view typed) {
    const bool is_a_column = !bind_columns(table, {name}, Units::ignored).names.empty();
    if (!is_a_column && typed.starts_with('`') && is_last_file)
      refuse("there is no column {} in {}, which has {}", printable(typed), table.input().name(),
             printable(joined(table.columns()), 300));
    return is_a_column;
  };
}

}  // namespace

Names words_of(const Problem& problem) {
  Problem plain = problem;
  // A dot may also be that of np.sin, or of a product such as x.y, so the parts are words too.
  Names parts;
  respell_formulas(plain, [&](const std::string& /*name*/, std::string_view typed) {
    for (const std::string_view part :
         typed.starts_with('`') ? std::vector<std::string_view>() : split(typed, '.'))
      parts.emplace_back(part);
    return true;
  });
  Names words = plain.placeholders();
  if (plain.formula) add_new(words, words_in(*plain.formula));
  add_new(words, words_in_numbers(plain));
  std::erase_if(parts, [](const std::string& part) { return !read_name(part); });
  add_new(words, parts);
  for (const std::string& variable : problem.variables) std::erase(words, variable);
  for (const std::string& variable : problem.named_variables()) std::erase(words, variable);
  return words;
}

Names column_words(const Problem& problem) {
  Names words = words_of(problem);
  // gamma is as often a parameter as the function.
  std::erase_if(words,
                [](const std::string& word) { return word != "gamma" && is_reserved(word); });
  return words;
}

HeaderRule header_with_any_of(const Names& words) {
  Names small;
  for (const std::string& word : words) small.push_back(lower_case(word));
  const auto recognises = [small](std::string_view title) {
    return std::ranges::any_of(names_for(title, Units::ignored), [&](const std::string& name) {
      return has(small, lower_case(name));
    });
  };
  return {recognises, "a name from the problem: " + printable(joined(words))};
}

void spell_as_columns(Problem& problem, const TableReader& table, bool is_last_file) {
  respell_formulas(problem, if_a_column_of(table, is_last_file));
}

std::string with_plain_columns(std::string_view formula, const TableReader& table) {
  return with_plain_names(formula, if_a_column_of(table, true));
}

Binding bind_columns(const TableReader& table, const Names& words, Units units) {
  struct Match {
    std::size_t distance, place;
    const std::string* word;
  };
  std::vector<Match> matches;
  for (std::size_t i = 0; i < table.titles().size(); ++i) {
    const std::string& title = table.titles()[i].empty() ? table.columns()[i] : table.titles()[i];
    const Names names = names_for(title, units);
    for (const std::string& word : words) {
      if (const auto distance = distance_to(title, names, word))
        matches.push_back({*distance, i, &word});
    }
  }
  std::ranges::stable_sort(matches, {}, &Match::distance);
  std::vector<Match> chosen;
  for (const Match& match : matches) {
    const auto rival = std::ranges::find_if(chosen, [&](const Match& other) {
      return other.word == match.word || other.place == match.place;
    });
    if (rival == chosen.end())
      chosen.push_back(match);
    else if (rival->distance == match.distance && rival->word == match.word)
      refuse("{} has two columns for {}: '{}' and '{}'; rename one, or all with --names",
             table.input().name(), *match.word, printable(table.titles()[rival->place]),
             printable(table.titles()[match.place]));
    else if (rival->distance == match.distance)
      refuse("the column '{}' could set {} or {}; write it in the formula's letter case",
             printable(table.titles()[match.place]), *rival->word, *match.word);
  }
  std::ranges::sort(chosen, {}, &Match::place);
  Binding binding;
  for (const Match& match : chosen) {
    binding.names.push_back(*match.word);
    binding.places.push_back(match.place);
  }
  return binding;
}

}  // namespace nadir
