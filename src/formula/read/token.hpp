// Tokens, and errors that point at them in the text as it was typed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nadir {

/// Bytes of the typed text.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

enum class TokenKind {
  number,  ///< Also `pi`, `e` and `inf`, once names are resolved.
  name,
  function,
  sign,
  times,
  divide,
  power,
  comparison,
  logic,
  question,
  colon,
  equals,
  comma,
  open,
  close,
  bar,
  radical,
  factorial,
  bound,  ///< The index of a sum, or a column inside one.
  arrow,  ///< Of a heading such as `t -> t^2`.
};

struct Token {
  TokenKind kind;
  std::string text;  ///< In its plain spelling.
  Span span;
  bool after_space = false;
};

using Tokens = std::vector<Token>;

/// The typed text, for quoting and for errors with a caret.
class Source {
 public:
  explicit Source(std::string_view text) : text_(text) {}

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::string quote(Span span) const;
  /// Throws an InputError: the message, then the text with the span marked.
  [[noreturn]] void fail(Span span, const std::string& message) const;

 private:
  std::string_view text_;
};

/// The bracket that closes the one at `open`, or `tokens.size()`.
std::size_t closing_bracket(const Tokens& tokens, std::size_t open);

inline bool is_at(const Tokens& tokens, std::size_t i, TokenKind kind) {
  return i < tokens.size() && tokens[i].kind == kind;
}

}  // namespace nadir
