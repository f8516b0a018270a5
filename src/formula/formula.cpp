#include "formula/formula.hpp"

#include <algorithm>
#include <tuple>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/bytecode.hpp"
#include "formula/heading.hpp"
#include "formula/names.hpp"
#include "formula/pasted.hpp"
#include "formula/scan.hpp"
#include "formula/shorthand.hpp"
#include "formula/syntax.hpp"

namespace nadir {
namespace {

Tokens scan_within_limit(const Source& source) {
  if (character_count(source.text()) > limits::formula_length) {
    refuse("the formula is longer than the limit of {} characters", limits::formula_length);
  }
  return scan(source);
}

Names concatenated(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::pair<Names, Parsed> read(std::string_view text, const FormulaContext& context,
                              std::span<const double> point) {
  const Source source(text);
  Tokens tokens = scan_within_limit(source);
  translate_pasted(tokens, source);
  const Names heading = context.most_variables == 0U ? Names{} : take_heading(tokens, context);
  if (tokens.empty()) refuse("the formula is empty: type one in quotes, such as \"x^2-2\"");
  if (tokens[0].text == "@") source.fail(tokens[0].span, "after @ come the arguments, as in @(x)");
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::arrow)
      source.fail(token.span, "an arrow may only end a heading, as in x -> x^2; 'at least' is >=");
  }
  resolve_words(tokens, concatenated(concatenated(heading, context.variables), context.parameters),
                source);
  expand_shorthand(tokens, source);
  const Tokens explicit_tokens = make_explicit(tokens, context.equation_allowed, source);
  const Names variables = choose_variables(tokens, context, heading, source);
  return {variables, parse_tokens(explicit_tokens, concatenated(variables, context.parameters),
                                  variables.size(), point)};
}

}  // namespace

Formula read_formula(std::string_view text, const FormulaContext& context) {
  auto [variables, parsed] = read(text, context, {});
  return {std::move(variables), std::move(parsed.tape)};
}

double parser_value(std::string_view text, std::span<const double> x) {
  return read(text, {}, x).second.value;
}

Names words_in(std::string_view text) {
  Names words;
  for (const Token& token : scan_within_limit(Source(text))) {
    if (token.kind == TokenKind::name && !has(words, token.text)) words.push_back(token.text);
  }
  return words;
}

std::optional<std::string> read_name(std::string_view text) {
  try {
    const Tokens tokens = scan_within_limit(Source(text));
    if (tokens.size() == 1 && tokens[0].kind == TokenKind::name && tokens[0].text != "@") {
      return tokens[0].text;
    }
  } catch (const InputError&) {
    return std::nullopt;
  }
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

}  // namespace nadir
