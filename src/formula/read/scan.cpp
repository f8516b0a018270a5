#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/unicode.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

struct Symbol {
  std::string_view typed;
  TokenKind kind;
  std::string_view plain;
};

// Longer spellings stand before their prefixes.
// clang-format off
constexpr auto symbols = std::to_array<Symbol>({
  {"**", TokenKind::power, "^"}, {".^", TokenKind::power, "^"}, {"^", TokenKind::power, "^"},
  {".*", TokenKind::times, "*"}, {"*", TokenKind::times, "*"},
  {"\\cdot", TokenKind::times, "*"}, {"\\times", TokenKind::times, "*"},
  {"./", TokenKind::divide, "/"}, {"/", TokenKind::divide, "/"},
  {"->", TokenKind::arrow, "->"}, {"=>", TokenKind::arrow, "->"},
  {"+", TokenKind::sign, "+"}, {"-", TokenKind::sign, "-"},
  {"<=", TokenKind::comparison, "<="}, {">=", TokenKind::comparison, ">="},
  {"==", TokenKind::comparison, "=="}, {"!=", TokenKind::comparison, "!="},
  {"~=", TokenKind::comparison, "!="}, {"<", TokenKind::comparison, "<"},
  {">", TokenKind::comparison, ">"}, {"&&", TokenKind::logic, "&&"},
  {":=", TokenKind::equals, "="}, {"=", TokenKind::equals, "="},
  {"?", TokenKind::question, "?"}, {":", TokenKind::colon, ":"}, {",", TokenKind::comma, ","},
  {"!", TokenKind::factorial, "!"},
  {"(", TokenKind::open, "("}, {"[", TokenKind::open, "["}, {"{", TokenKind::open, "{"},
  {")", TokenKind::close, ")"}, {"]", TokenKind::close, "]"}, {"}", TokenKind::close, "}"},
  {"\\lvert", TokenKind::bar, "|"}, {"\\rvert", TokenKind::bar, "|"},
  {"|", TokenKind::bar, "|"}, {"√", TokenKind::radical, "sqrt"}, {"∛", TokenKind::radical, "cbrt"},
});

constexpr auto ignored_prefixes = std::to_array<std::string_view>({
  "np.", "numpy.", "math.", "Math.", "scipy.special.", "special.", "scipy.stats.", "stats.", "sp.", "sympy.", "std::",
  "\\left", "\\right", "\\,", "\\", "$",
});
// clang-format on

std::string advice_on(char32_t code) {
  switch (code) {
    case U'%': return "; write 5% as 0.05, and a remainder as mod(a, b)";
    case U'°': return "; angles are in radians, so write 30*pi/180 or sind(30)";
    case U'&': return "; for 'and' write &&";
    case U';': return "; separate arguments with a comma";
    case U'\'': return "; type the derivative itself, or let nadir find it";
    case invalid_character: return "; the text is not valid UTF-8";
    default: return "";
  }
}

class Scanner {
 public:
  explicit Scanner(const Source& source) : source_(source), plain_(spell_out(source.text())) {
    while (!plain_.text.empty() && (plain_.text.back() == ';' || is_space(plain_.text.back()))) {
      plain_.text.pop_back();
    }
  }

  Tokens run() {
    while (at_ < plain_.text.size()) {
      if (is_space(peek()) || peek() == token_break) {
        spaced_ = spaced_ || peek() != token_break;
        ++at_;
      } else if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
        number();
      } else if (!heading_mark() && !symbol() && !ignored() && !word()) {
        unknown();
      }
    }
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < plain_.text.size() ? plain_.text[at_ + ahead] : '\0';
  }
  [[nodiscard]] bool sees(std::string_view text) const {
    return std::string_view(plain_.text).substr(at_).starts_with(text);
  }
  [[nodiscard]] Span span_from(std::size_t begin) const {
    return {plain_.origin[begin].begin, plain_.origin[at_ - 1].end};
  }
  [[nodiscard]] std::string text_from(std::size_t begin) const {
    return plain_.text.substr(begin, at_ - begin);
  }

  void add(TokenKind kind, std::string text, std::size_t begin) {
    tokens_.push_back({kind, std::move(text), span_from(begin), spaced_});
    spaced_ = false;
  }

  void digits_and_points() {
    // The point of MATLAB's 2.*x may go with either side: the value is the same.
    while (is_digit(peek()) || (peek() == '.' && !sees(".^") && !sees(".*") && !sees("./"))) ++at_;
  }

  void number() {
    const std::size_t begin = at_;
    digits_and_points();
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
      at_ += 1 + sign;
      digits_and_points();
    }
    const std::string text = text_from(begin);
    if (!plain_number(text)) {
      const std::size_t point = text.rfind('.');
      const bool malformed = point != std::string::npos &&
                             (point != text.find('.') || point > text.find_first_of("eE"));
      source_.fail(span_from(begin),
                   fmt::format(fmt::runtime(malformed ? "'{}' is not a number"
                                                      : "the number {} is beyond double precision"),
                               printable(text)));
    }
    add(TokenKind::number, text, begin);
  }

  bool symbol() {
    const auto* found = std::find_if(symbols.begin(), symbols.end(),
                                     [this](const Symbol& symbol) { return sees(symbol.typed); });
    if (found == symbols.end()) return false;
    at_ += found->typed.size();
    add(found->kind, std::string(found->plain), at_ - found->typed.size());
    return true;
  }

  /// What other languages put around a function. MATLAB's @(x) and R's \(x) both become `@`.
  bool heading_mark() {
    const std::string_view rest = std::string_view(plain_.text).substr(at_);
    const auto is_r_lambda = [](std::string_view text) {
      return text.starts_with("\\(") && text.find("\\)") == std::string_view::npos;
    };
    const std::string_view next = trimmed(rest.substr(sees("<-") ? 2 : 1));
    const bool may_head = tokens_.empty() || tokens_.back().kind == TokenKind::equals;
    if (may_head && (sees("@") || is_r_lambda(rest))) {
      ++at_;
      add(TokenKind::name, "@", at_ - 1);
    } else if (sees("<-") && (next.starts_with("function") || is_r_lambda(next))) {
      at_ += 2;
      add(TokenKind::equals, "=", at_ - 2);
    } else if (sees(";") && next.starts_with('}')) {
      ++at_;
    } else {
      return false;
    }
    return true;
  }

  bool ignored() {
    // MATLAB's a\b and R's table$x are no LaTeX, and would pass for products.
    const bool follows_a_value = !tokens_.empty() && (tokens_.back().kind == TokenKind::name ||
                                                      tokens_.back().kind == TokenKind::number ||
                                                      tokens_.back().kind == TokenKind::close);
    if (follows_a_value &&
        ((sees("$") && is_letter(peek(1))) ||
         (sees("\\") && (is_digit(peek(1)) || (is_letter(peek(1)) && !is_letter(peek(2)))))))
      return false;
    const auto* found = std::find_if(ignored_prefixes.begin(), ignored_prefixes.end(),
                                     [this](std::string_view prefix) { return sees(prefix); });
    if (found != ignored_prefixes.end()) at_ += found->size();
    return found != ignored_prefixes.end();
  }

  /// Takes the next character if it can stand in a name. A Greek letter starts a name of its
  /// own, so that ωt is a product.
  bool letter(bool greek_allowed) {
    if (at_ >= plain_.text.size()) return false;
    std::size_t next = at_;
    const char32_t code = next_character(plain_.text, next);
    const bool accented = code >= 0xC0 && code <= 0x24F;
    const bool cyrillic = code >= 0x400 && code <= 0x4FF;
    if (!is_letter(peek()) && !accented && !cyrillic && !(greek_allowed && is_greek(code))) {
      return false;
    }
    at_ = next;
    return true;
  }

  bool word() {
    const std::size_t begin = at_;
    bool more_letters = letter(false);
    if (!more_letters && !letter(true)) return false;
    while (true) {
      if (is_digit(peek()) || peek() == '_') {
        more_letters = more_letters || peek() == '_';
        ++at_;
      } else if (!more_letters || !letter(plain_.text[at_ - 1] == '_')) {
        break;
      }
    }
    // SciPy's norm.cdf and a spreadsheet's NORM.S.INV are each one name.
    const std::size_t end =
        plain_.text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.", at_);
    if (peek() == '.' && end != std::string::npos &&
        find_function(plain_.text.substr(begin, end - begin)) != nullptr)
      at_ = end;
    add(TokenKind::name, text_from(begin), begin);
    return true;
  }

  [[noreturn]] void unknown() {
    const std::size_t begin = at_;
    const char32_t code = next_character(plain_.text, at_);
    const Span span = span_from(begin);
    source_.fail(span, fmt::format("'{}' (U+{:04X}) has no meaning in a formula{}",
                                   source_.quote(span), std::uint32_t{code}, advice_on(code)));
  }

  const Source& source_;
  PlainText plain_;
  Tokens tokens_;
  std::size_t at_ = 0;
  bool spaced_ = false;
};

}  // namespace

Tokens scan(const Source& source) { return Scanner(source).run(); }

}  // namespace nadir
