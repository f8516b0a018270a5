// What stands for more than itself in a formula: named parts, and the names inside a sum.
#include <fmt/core.h>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

/// The commas between the arguments of the call whose bracket opens at `open`.
std::vector<std::size_t> commas_of(const Tokens& tokens, std::size_t open) {
  std::vector<std::size_t> commas;
  for (std::size_t i = open + 1; tokens[i].kind != TokenKind::close; ++i) {
    if (tokens[i].kind == TokenKind::open) i = closing_bracket(tokens, i);
    if (tokens[i].kind == TokenKind::comma) commas.push_back(i);
  }
  return commas;
}

bool is_integral(const Token& call) {
  return find_function(call.text)->reduction == Reduction::integral;
}

void bind_index(Tokens& tokens, std::size_t call, const std::vector<std::size_t>& commas,
                const std::string& loop, const Source& source) {
  const Token index = tokens[commas[0] + 1];
  if (index.kind != TokenKind::name || commas[1] != commas[0] + 2) {
    source.fail(
        tokens[call].span,
        is_integral(tokens[call])
            ? "write integral(E, t, A, B), with the name of its variable second"
            : fmt::format("write {0}(TERM, k, FIRST, LAST), with the name of the index second",
                          tokens[call].text));
  }
  for (std::size_t i = call; i < commas[1]; ++i) {
    if (tokens[i].kind == TokenKind::name && tokens[i].text == index.text)
      tokens[i] = {TokenKind::bound, loop, tokens[i].span};
  }
}

void bind_rows(Tokens& tokens, std::size_t call, const DataTable* data, const std::string& loop,
               const Source& source) {
  if (data == nullptr) {
    source.fail(tokens[call].span,
                worded("{0}(TERM) runs over the rows of <--data> FILE; for an index write "
                       "{0}(TERM, k, FIRST, LAST)",
                       tokens[call].text));
  }
  const std::size_t end = closing_bracket(tokens, call + 1);
  for (std::size_t i = call; i < end; ++i) {
    const auto column = std::ranges::find(data->names, tokens[i].text);
    if (tokens[i].kind == TokenKind::name && column != data->names.end())
      tokens[i] = {TokenKind::bound, fmt::format("{}:{}", loop, column - data->names.begin()),
                   tokens[i].span};
  }
  const Token comma{TokenKind::comma, ",", {}};
  tokens.insert(tokens.begin() + static_cast<std::ptrdiff_t>(end),
                {comma,
                 {TokenKind::bound, loop, {}},
                 comma,
                 {TokenKind::number, "0", {}},
                 comma,
                 {TokenKind::number, std::to_string(data->rows - 1), {}}});
}

}  // namespace

void insert_parts(Tokens& tokens, const std::map<std::string, Tokens>& parts) {
  if (parts.empty()) return;
  Tokens whole;
  for (const Token& token : tokens) {
    const auto part = token.kind == TokenKind::name ? parts.find(token.text) : parts.end();
    if (part == parts.end()) {
      whole.push_back(token);
      continue;
    }
    whole.push_back({TokenKind::open, "(", token.span});
    for (const Token& inner : part->second) whole.push_back({inner.kind, inner.text, token.span});
    whole.push_back({TokenKind::close, ")", token.span});
    if (whole.size() > limits::formula_length)
      refuse(
          "with its named parts written out, the formula is longer than the limit of {} characters",
          limits::formula_length);
  }
  tokens = std::move(whole);
}

void bind_loops(Tokens& tokens, const DataTable* data, const Source& source) {
  // From the right, so that an inner sum has bound its own names before an outer one looks.
  for (std::size_t i = tokens.size(); i-- > 0;) {
    if (tokens[i].kind != TokenKind::function || !find_function(tokens[i].text)->reduction)
      continue;
    const std::vector<std::size_t> commas = commas_of(tokens, i + 1);
    const std::string loop = fmt::format("{}{}", is_integral(tokens[i]) ? integral_mark : "", i);
    commas.empty() ? bind_rows(tokens, i, data, loop, source)
                   : bind_index(tokens, i, commas, loop, source);
  }
  for (const Token& token : tokens) {
    if (data != nullptr && token.kind == TokenKind::name && has(data->names, token.text))
      source.fail(token.span,
                  fmt::format("{} is a column of --data, so it must stand inside sum(...) or "
                              "mean(...); to solve for each row, use --params instead",
                              token.text));
  }
}

}  // namespace nadir
