#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

bool is_word_at(const Tokens& tokens, std::size_t at,
                std::initializer_list<std::string_view> words) {
  return is_at(tokens, at, TokenKind::name) &&
         std::ranges::find(words, tokens[at].text) != words.end();
}

void drop_first(Tokens& tokens, std::size_t count) {
  tokens.erase(tokens.begin(), tokens.begin() + static_cast<std::ptrdiff_t>(count));
}

bool mentions(std::span<const Token> tokens, std::string_view name) {
  return std::ranges::find(tokens, name, &Token::text) != tokens.end();
}

/// Reads `x, y` from `at` on, and leaves `at` after it.
Names argument_names(const Tokens& tokens, std::size_t& at) {
  Names names;
  for (; is_at(tokens, at, TokenKind::name); at += 2) {
    if (is_word_at(tokens, at, {"double", "float"}) && is_at(tokens, at + 1, TokenKind::name)) ++at;
    names.push_back(tokens[at].text);
    if (names.back().ends_with('_')) names.back().pop_back();  // Mathematica's f[x_]
    if (!is_at(tokens, at + 1, TokenKind::comma)) {
      ++at;
      break;
    }
  }
  return names;
}

struct Heading {
  Names arguments;
  std::size_t end;  ///< Where the body starts.
};

/// `(x, y)`, from `at` on.
std::optional<Heading> bracketed_names(const Tokens& tokens, std::size_t at) {
  if (!is_at(tokens, at, TokenKind::open)) return std::nullopt;
  Names names = argument_names(tokens, ++at);
  if (names.empty() || !is_at(tokens, at, TokenKind::close)) return std::nullopt;
  return Heading{std::move(names), at + 1};
}

/// A heading that can be nothing else: `lambda x:`, `@(x)`, `function(x)`, `def f(x):` or `x ->`.
std::optional<Heading> programmers_heading(const Tokens& tokens, std::size_t at) {
  const auto ended_by = [&](std::optional<Heading> heading, TokenKind kind) {
    return heading && is_at(tokens, heading->end++, kind) ? heading : std::nullopt;
  };
  const bool has_name = is_at(tokens, at + 1, TokenKind::name);
  if (is_word_at(tokens, at, {"lambda"}) && has_name) {
    Names names = argument_names(tokens, ++at);
    return ended_by(Heading{std::move(names), at}, TokenKind::colon);
  }
  if (is_word_at(tokens, at, {"def"}) && has_name)
    return ended_by(bracketed_names(tokens, at + 2), TokenKind::colon);
  if (is_word_at(tokens, at, {"@", "function"}))
    return bracketed_names(tokens, at + (has_name ? 2 : 1));
  if (is_word_at(tokens, at, {"double"}) && has_name) {
    const std::optional<Heading> method = bracketed_names(tokens, at + 2);
    return method && is_at(tokens, method->end, TokenKind::arrow)
               ? ended_by(method, TokenKind::arrow)
               : method;
  }
  return ended_by(is_at(tokens, at, TokenKind::name) ? Heading{{tokens[at].text}, at + 1}
                                                     : bracketed_names(tokens, at),
                  TokenKind::arrow);
}

/// `y = ...` names a function, while `x = cos(x)`, `f = cos(f)` and `x = 3` are equations.
bool names_the_value(const Tokens& tokens, const FormulaContext& context) {
  const std::string& name = tokens[0].text;
  const auto body = std::span(tokens).subspan(2);
  if ((context.equation_allowed && name != "y" && name != "f") || mentions(body, name))
    return false;
  return std::ranges::any_of(body, [&](const Token& token) {
    return token.kind == TokenKind::name && !is_reserved(token.text) &&
           !find_constant(token.text) && !has(context.parameters, token.text);
  });
}

/// In an equation, `sqtr(x) = x-1` and `zeta(x) = 2x` call a function and do not name one.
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
  return advice_on_disputed(name) || likely_spelling(name, function_names()) ||
         std::any_of(special_functions.begin(), special_functions.end(), [&](const char* stem) {
           return lower_case(name).find(stem) != std::string::npos;
         });
}

/// `f(x) =`, or `y =` with no arguments.
std::optional<Heading> writers_heading(const Tokens& tokens, const FormulaContext& context) {
  if (!is_at(tokens, 0, TokenKind::name)) return std::nullopt;
  const std::string& name = tokens[0].text;
  if (has(context.parameters, name) || has(context.variables, name) || find_constant(name) ||
      is_reserved(name) || (find_function(name) != nullptr && context.equation_allowed))
    return std::nullopt;
  if (is_at(tokens, 1, TokenKind::equals))
    return names_the_value(tokens, context) ? std::optional(Heading{{}, 2}) : std::nullopt;
  std::optional<Heading> heading = bracketed_names(tokens, 1);
  if (!heading || has(heading->arguments, name) ||
      !is_at(tokens, heading->end++, TokenKind::equals))
    return std::nullopt;
  const auto body = std::span(tokens).subspan(heading->end);
  const bool is_equation = context.equation_allowed &&
                           (mentions(body, name) || is_a_call(name, heading->arguments, body));
  return is_equation ? std::nullopt : heading;
}

/// True if the body indexes the name, as in x(1)^2 or x_1^2.
bool is_a_vector(const Tokens& body, const std::string& name) {
  for (std::size_t i = 0; i < body.size(); ++i) {
    std::string_view word = body[i].text;
    if (body[i].kind != TokenKind::name || !word.starts_with(name)) continue;
    word.remove_prefix(name.size() + (word.substr(name.size()).starts_with('_') ? 1 : 0));
    if (word.empty()
            ? is_at(body, i + 1, TokenKind::open) && is_at(body, i + 2, TokenKind::number) &&
                  is_at(body, i + 3, TokenKind::close)
            : all_digits(word) && !mentions(body, name))
      return true;
  }
  return false;
}

}  // namespace

Names take_heading(Tokens& tokens, const FormulaContext& context) {
  const std::size_t name =
      is_word_at(tokens, 0, {"const", "let", "var"}) && is_at(tokens, 1, TokenKind::name) ? 1 : 0;
  const bool is_assigned =
      is_at(tokens, name, TokenKind::name) && is_at(tokens, name + 1, TokenKind::equals);
  std::optional<Heading> heading = programmers_heading(tokens, is_assigned ? name + 2 : 0);
  const bool is_code = heading.has_value();
  if (!is_code) heading = writers_heading(tokens, context);
  if (!heading) return {};
  drop_first(tokens, heading->end);
  if (is_code && is_at(tokens, 0, TokenKind::open) &&
      closing_bracket(tokens, 0) + 1 == tokens.size()) {
    tokens.pop_back();
    drop_first(tokens, 1);
  }
  if (is_code && is_word_at(tokens, 0, {"return"})) drop_first(tokens, 1);
  std::erase_if(heading->arguments, [&](const std::string& argument) {
    return is_a_vector(tokens, argument) || has(context.parameters, argument);
  });
  return heading->arguments;
}

}  // namespace nadir
