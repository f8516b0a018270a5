#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/wording.hpp"
#include "formula/read/passes.hpp"

namespace nadir {
namespace {

bool ends_operand(const Token& token) {
  return token.kind == TokenKind::number || token.kind == TokenKind::name ||
         token.kind == TokenKind::close;
}

Tokens::iterator position(Tokens& tokens, std::size_t i) {
  return tokens.begin() + static_cast<std::ptrdiff_t>(i);
}

/// A bar after an operand closes the innermost bar, or with a second bar means "or".
Tokens expand_bars(const Tokens& tokens) {
  Tokens out;
  std::vector<bool> opened_by_bar;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const bool after_operand = !out.empty() && ends_operand(out.back());
    if (token.kind != TokenKind::bar) {
      if (token.kind == TokenKind::open) opened_by_bar.push_back(false);
      if (token.kind == TokenKind::close && !opened_by_bar.empty()) opened_by_bar.pop_back();
      out.push_back(token);
    } else if (after_operand && !opened_by_bar.empty() && opened_by_bar.back()) {
      opened_by_bar.pop_back();
      out.push_back({TokenKind::close, "|", token.span});
    } else if (after_operand && is_at(tokens, i + 1, TokenKind::bar) &&
               !tokens[i + 1].after_space) {
      out.push_back({TokenKind::logic, "||", {token.span.begin, tokens[++i].span.end}});
    } else {
      opened_by_bar.push_back(true);
      out.push_back({TokenKind::function, "abs", token.span, token.after_space});
      out.push_back({TokenKind::open, "|", token.span});
    }
  }
  return out;
}

/// Pasted text loses the bar over a radical, so `√2x` and `√x^3` could each mean two things.
void expand_radical(Tokens& tokens, std::size_t i, const Source& source) {
  tokens[i].kind = TokenKind::function;
  if (is_at(tokens, i + 1, TokenKind::open)) return;
  const std::string unclear = fmt::format(
      "it is unclear where this root ends: write {}(...) with brackets", tokens[i].text);
  if (is_at(tokens, i + 1, TokenKind::sign)) source.fail(tokens[i].span, unclear);
  std::size_t last = i + 1;
  if (is_at(tokens, last, TokenKind::function)) last = closing_bracket(tokens, last + 1);
  if (last >= tokens.size() || !ends_operand(tokens[last])) return;
  const bool runs_on =
      is_at(tokens, last + 1, TokenKind::power) ||
      (last + 1 < tokens.size() && !tokens[last + 1].after_space &&
       (tokens[last + 1].kind == TokenKind::name || tokens[last + 1].kind == TokenKind::number));
  if (runs_on) source.fail({tokens[i].span.begin, tokens[last + 1].span.end}, unclear);
  tokens.insert(position(tokens, last + 1), {TokenKind::close, ")", tokens[last].span});
  tokens.insert(position(tokens, i + 1), {TokenKind::open, "(", tokens[i].span});
}

/// `sin^2(x)` is `sin(x)^2`. `sin^-1(x)` means the inverse to some and the reciprocal to others.
void move_function_power(Tokens& tokens, std::size_t i, const Source& source) {
  const bool bracketed = is_at(tokens, i + 2, TokenKind::open);
  const std::size_t exponent = i + (bracketed ? 3 : 2);
  const std::size_t argument = exponent + (bracketed ? 2 : 1);
  const std::string& name = tokens[i].text;
  if (is_at(tokens, exponent, TokenKind::sign)) {
    source.fail({tokens[i].span.begin, tokens[exponent].span.end},
                fmt::format("this is ambiguous: write the inverse function by its name, as in "
                            "asin(x), or write 1/{}(x)",
                            name));
  }
  if (!is_at(tokens, exponent, TokenKind::number) || !is_at(tokens, argument, TokenKind::open) ||
      (bracketed && !is_at(tokens, exponent + 1, TokenKind::close))) {
    return;
  }
  const std::size_t end = closing_bracket(tokens, argument);
  if (end == tokens.size()) return;
  const Span call{tokens[i].span.begin, tokens[end].span.end};
  std::rotate(position(tokens, i + 1), position(tokens, argument), position(tokens, end + 1));
  tokens.insert(position(tokens, end + 1), {TokenKind::close, ")", call});
  tokens.insert(position(tokens, i), {TokenKind::open, "(", call, tokens[i].after_space});
}

/// `n!` and `(n-k)!`. It binds more tightly than a power.
void expand_factorials(Tokens& tokens, const Source& source) {
  std::vector<std::size_t> opened;
  std::size_t operand = 0;  // where the last one began
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token token = tokens[i];
    if (token.kind == TokenKind::open) {
      opened.push_back(i > 0 && tokens[i - 1].kind == TokenKind::function ? i - 1 : i);
    } else if (token.kind == TokenKind::close && !opened.empty()) {
      operand = opened.back();
      opened.pop_back();
    } else if (token.kind != TokenKind::factorial) {
      operand = i;
    } else if (i == 0 || !ends_operand(tokens[i - 1]) ||
               is_at(tokens, i + 1, TokenKind::factorial)) {
      source.fail(
          token.span,
          "'!' is a single factorial, after a number, a name or a bracket; for 'not' write == 0");
    } else {
      tokens[i] = {TokenKind::close, ")", token.span};
      const Token first = tokens[operand];
      tokens.insert(position(tokens, operand),
                    {{TokenKind::function, "factorial", first.span, first.after_space},
                     {TokenKind::open, "(", first.span}});
      i += 2;
    }
  }
}

[[noreturn]] void refuse_bare_function(const Tokens& tokens, std::size_t i, const Source& source) {
  const std::string& name = tokens[i].text;
  Span argument{tokens[i].span.end, tokens[i].span.end};
  for (std::size_t j = i + 1;
       is_at(tokens, j, TokenKind::name) || is_at(tokens, j, TokenKind::number); ++j) {
    argument.end = tokens[j].span.end;
  }
  const std::string typed = source.quote(argument);
  std::string message = fmt::format("the function {0} needs brackets: write {0}({1})", name,
                                    typed.empty() ? "x" : typed);
  if (typed.empty()) {
    message += for_the_program(fmt::format(
        ", or use {0} as a name with --set {0}=VALUE or --vars {0}", source.quote(tokens[i].span)));
  }
  source.fail(tokens[i].span, message);
}

}  // namespace

void expand_shorthand(Tokens& tokens, const Source& source) {
  tokens = expand_bars(tokens);
  expand_factorials(tokens, source);
  for (std::size_t i = tokens.size(); i-- > 0;) {
    if (tokens[i].kind == TokenKind::radical) expand_radical(tokens, i, source);
    if (tokens[i].kind == TokenKind::function && is_at(tokens, i + 1, TokenKind::power)) {
      move_function_power(tokens, i, source);
    }
    if (tokens[i].kind == TokenKind::function && !is_at(tokens, i + 1, TokenKind::open)) {
      refuse_bare_function(tokens, i, source);
    }
  }
}

}  // namespace nadir
