#include "formula/read/token.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {

std::string Source::quote(Span span) const {
  return printable(trimmed(text_.substr(span.begin, std::max(span.end, span.begin) - span.begin)));
}

void Source::fail(Span span, const std::string& message) const {
  constexpr std::size_t shown = 90;
  constexpr std::size_t context = 50;
  std::size_t column = character_count(text_.substr(0, span.begin));
  std::size_t from = 0;
  std::string line;
  if (column > context && character_count(text_) > shown) {
    for (; column > context; --column) next_character(text_, from);
    line = "...";
    column += line.size();
  }
  line += printable(text_.substr(from), shown);
  const std::size_t marked = std::clamp<std::size_t>(character_count(quote(span)), 1, 40);
  refuse("{}\n  {}\n  {}^{}", message, line, std::string(column, ' '),
         std::string(marked - 1, '~'));
}

std::size_t closing_bracket(const Tokens& tokens, std::size_t open) {
  int depth = 0;
  for (std::size_t i = open; i < tokens.size(); ++i) {
    if (tokens[i].kind == TokenKind::open) ++depth;
    if (tokens[i].kind == TokenKind::close && --depth == 0) return i;
  }
  return tokens.size();
}

}  // namespace nadir
