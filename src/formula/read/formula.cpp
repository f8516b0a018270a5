#include "formula/read/formula.hpp"

#include <algorithm>
#include <tuple>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/bytecode.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

Tokens scan_within_limit(const Source& source) {
  if (character_count(source.text()) > limits::formula_length) {
    refuse("the formula is longer than the limit of {} characters", limits::formula_length);
  }
  return scan(source);
}

Tokens translated_tokens(const Source& source) {
  Tokens tokens = scan_within_limit(source);
  translate_pasted(tokens, source);
  return tokens;
}

Names concatenated(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Each once, in the order in which they first come.
Names names_among(const Tokens& tokens) {
  Names names;
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::name && !has(names, token.text)) names.push_back(token.text);
  }
  return names;
}

Tokens explicit_form(Tokens tokens, const Names& declared, bool equation_allowed,
                     const Source& source) {
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::arrow)
      source.fail(token.span, "an arrow may only end a heading, as in x -> x^2; 'at least' is >=");
  }
  resolve_words(tokens, declared, source);
  expand_shorthand(tokens, source);
  return make_explicit(tokens, equation_allowed, source);
}

/// Adds their names to `declared`.
std::map<std::string, Tokens> read_parts(const std::vector<Assignment>& assignments,
                                         Names& declared) {
  for (const Assignment& part : assignments) declared.push_back(part.name);
  std::map<std::string, Tokens> parts;
  for (const auto& [name, text] : assignments) {
    try {
      const Source source(text);
      Tokens tokens = translated_tokens(source);
      tokens = explicit_form(std::move(tokens), declared, false, source);
      insert_parts(tokens, parts);
      for (const Token& token : tokens) {
        if (token.kind == TokenKind::name &&
            std::ranges::count(assignments, token.text, &Assignment::name) > 0)
          source.fail(token.span, token.text + " must be set before it is used");
      }
      parts[name] = std::move(tokens);
    } catch (const InputError& error) {
      refuse("--set {}: {}", name, error.what());
    }
  }
  return parts;
}

/// The whole formula, with its parts put in, and the names of its heading.
std::pair<Tokens, Names> whole_form(const Source& source, const FormulaContext& context) {
  Tokens tokens = translated_tokens(source);
  const Names heading = context.most_variables == 0U || !context.heading_allowed
                            ? Names{}
                            : take_heading(tokens, context);
  if (tokens.empty()) refuse("the formula is empty: type one in quotes, such as \"x^2-2\"");
  if (tokens[0].text == "@") source.fail(tokens[0].span, "after @ come the arguments, as in @(x)");
  Names declared = concatenated(concatenated(heading, context.variables), context.parameters);
  if (context.data) declared = concatenated(declared, context.data->names);
  const std::map<std::string, Tokens> parts = read_parts(context.parts, declared);
  Tokens whole = explicit_form(std::move(tokens), declared, context.equation_allowed, source);
  insert_parts(whole, parts);
  bind_loops(whole, context.data.get(), source);
  return {std::move(whole), heading};
}

std::pair<Names, Parsed> read(std::string_view text, const FormulaContext& context,
                              std::span<const double> point) {
  const Source source(text);
  const auto [whole, heading] = whole_form(source, context);
  const Names variables = choose_variables(whole, context, heading, source);
  return {variables, parse_tokens(whole, concatenated(variables, context.parameters),
                                  variables.size(), point, context.data)};
}

}  // namespace

Formula read_formula(std::string_view text, const FormulaContext& context) {
  auto [variables, parsed] = read(text, context, {});
  return {std::move(variables), std::move(parsed.tape)};
}

NamesUsed names_used(std::string_view text, const FormulaContext& context) {
  const auto [whole, heading] = whole_form(Source(text), context);
  NamesUsed used{names_among(whole), heading};
  std::erase_if(used.free, [&](const std::string& name) { return has(context.parameters, name); });
  sort_naturally(used.free);
  return used;
}

bool has_a_heading(std::string_view equation) {
  const Source source(equation);
  Tokens tokens = translated_tokens(source);
  const std::size_t size = tokens.size();
  take_heading(tokens, {.equation_allowed = true});
  return tokens.size() < size;
}

double parser_value(std::string_view text, std::span<const double> x) {
  return read(text, {}, x).second.value;
}

Names words_in(std::string_view text) {
  Names words;
  for (const std::string_view part : split(text, ';'))
    add_new(words, names_among(scan_within_limit(Source(part))));
  return words;
}

Names free_names_in(std::string_view text, const Names& declared) {
  const Source source(text);
  Tokens tokens = translated_tokens(source);
  if (tokens.empty()) return {};
  tokens = explicit_form(std::move(tokens), declared, false, source);
  const DataTable no_columns{.names = {}, .columns = {}, .rows = 1};
  bind_loops(tokens, &no_columns, source);
  return names_among(tokens);
}

std::optional<std::string> read_name(std::string_view text) try {
  const Tokens tokens = scan_within_limit(Source(text));
  const bool is_one_name =
      tokens.size() == 1 && tokens[0].kind == TokenKind::name && tokens[0].text != "@";
  return is_one_name ? std::optional(tokens[0].text) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

void sort_naturally(Names& names) {
  const auto key = [](std::string_view name) {
    const std::size_t stem = name.find_last_not_of("0123456789") + 1;
    return std::tuple(name.substr(0, stem), name.size() - stem, name.substr(stem));
  };
  std::sort(names.begin(), names.end(),
            [&](const std::string& a, const std::string& b) { return key(a) < key(b); });
}

bool has(const Names& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

void add_new(Names& names, const Names& more) {
  for (const std::string& name : more) {
    if (!has(names, name)) names.push_back(name);
  }
}

}  // namespace nadir
