#include "formula/heading.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "formula/names.hpp"
#include "formula/vocabulary.hpp"

namespace nadir {
namespace {

/// Reads `x, y` from `at` on, and leaves `at` after it.
Names argument_names(const Tokens& tokens, std::size_t& at) {
  Names names;
  for (; is_at(tokens, at, TokenKind::name); at += 2) {
    names.push_back(tokens[at].text);
    if (names.back().ends_with('_')) names.back().pop_back();  // Mathematica's f[x_]
    if (!is_at(tokens, at + 1, TokenKind::comma)) {
      ++at;
      break;
    }
  }
  return names;
}

/// `y = ...` names a function, while `x = cos(x)` and `x = 3` are equations.
bool names_the_value(const Tokens& tokens, const FormulaContext& context) {
  const std::string& name = tokens[0].text;
  if (context.equation_allowed && name != "y" && name != "f") return false;
  bool has_variable = false;
  for (std::size_t i = 2; i < tokens.size(); ++i) {
    const std::string& word = tokens[i].text;
    if (tokens[i].kind != TokenKind::name) continue;
    if (word == name && !is_at(tokens, i - 1, TokenKind::open)) return false;
    if (word == name && name != "f") return false;
    has_variable = has_variable || (find_function(word) == nullptr && !find_constant(word) &&
                                    !has(context.parameters, word));
  }
  return has_variable;
}

/// In an equation, `sqtr(x) = x-1` and `normcdf(x) = 0.975` call a function and do not name one.
bool is_a_call(const std::string& name, const Names& arguments, std::span<const Token> body) {
  constexpr std::array special_functions = {"airy",  "bessel",    "cdf",   "ellip",     "erf",
                                            "expi",  "factorial", "gamma", "heaviside", "lambert",
                                            "logit", "pdf",       "round", "sigmoid",   "zeta"};
  const bool uses_an_argument = std::any_of(body.begin(), body.end(), [&](const Token& token) {
    return std::any_of(arguments.begin(), arguments.end(), [&](const std::string& argument) {
      return token.text.starts_with(argument);
    });
  });
  if (!uses_an_argument) return true;
  if (is_short_name(name)) return false;
  return likely_spelling(name, function_names()) ||
         std::any_of(special_functions.begin(), special_functions.end(), [&](const char* stem) {
           return lower_case(name).find(stem) != std::string::npos;
         });
}

}  // namespace

Names take_heading(Tokens& tokens, const FormulaContext& context) {
  if (!is_at(tokens, 0, TokenKind::name)) return {};
  const std::string first = tokens[0].text;
  if (has(context.parameters, first) || has(context.variables, first) ||
      find_function(first) != nullptr || find_constant(first)) {
    return {};
  }
  Names arguments;
  std::size_t at = 1;
  std::size_t length = 0;
  if (first == "lambda" && is_at(tokens, 1, TokenKind::name)) {
    arguments = argument_names(tokens, at);
    if (is_at(tokens, at, TokenKind::colon)) length = at + 1;
  } else if (is_at(tokens, 1, TokenKind::open)) {
    arguments = argument_names(tokens, ++at);
    if (!arguments.empty() && !has(arguments, first) && is_at(tokens, at, TokenKind::close)) {
      length = first == "@" ? at + 1 : is_at(tokens, at + 1, TokenKind::equals) ? at + 2 : 0;
    }
  } else if (is_at(tokens, 1, TokenKind::equals) && names_the_value(tokens, context)) {
    tokens.erase(tokens.begin(), tokens.begin() + 2);
    const bool anonymous = tokens[0].text == "@" || tokens[0].text == "lambda";
    return anonymous ? take_heading(tokens, context) : Names{};
  }
  if (length == 0) return {};
  const bool has_equals = tokens[length - 1].kind == TokenKind::equals;
  if (has_equals && context.equation_allowed &&
      is_a_call(first, arguments, std::span(tokens).subspan(length)))
    return {};
  tokens.erase(tokens.begin(), tokens.begin() + static_cast<std::ptrdiff_t>(length));
  // An argument that the body indexes, as in @(x) x(1)^2, is a vector and not a variable.
  std::erase_if(arguments, [&](const std::string& name) {
    for (std::size_t i = 0; i + 3 < tokens.size(); ++i) {
      if (tokens[i].text == name && tokens[i + 1].kind == TokenKind::open &&
          tokens[i + 2].kind == TokenKind::number && tokens[i + 3].kind == TokenKind::close) {
        return true;
      }
    }
    return has(context.parameters, name);
  });
  return arguments;
}

}  // namespace nadir
