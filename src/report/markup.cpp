#include "report/markup.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace nadir {
namespace {

std::string in_markdown(std::string_view cell) {
  std::string text;
  for (const char c : cell) {
    if (std::string_view(R"(\`*_[]<>|~&$)").find(c) != std::string_view::npos) text += '\\';
    text += c;
  }
  return text;
}

/// pdfLaTeX reads no Greek as text.
std::optional<std::string_view> greek_command(char32_t letter) {
  constexpr std::u32string_view letters = U"αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
  static const std::vector<std::string_view> names = split(
      "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
      "tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
      ' ');
  const std::size_t at = letters.find(letter);
  return at == std::u32string_view::npos ? std::nullopt : std::optional(names[at]);
}

std::string latex_number(std::string_view number) {
  const std::size_t e = number.find_first_of("eE");
  if (e == std::string_view::npos) return fmt::format("${}$", number);
  return fmt::format(R"(${} \times 10^{{{}}}$)", number.substr(0, e),
                     plain_number(number.substr(e + 1)).value_or(0));
}

std::string in_latex(std::string_view cell) {
  if (cell == "inf" || cell == "-inf") return cell[0] == '-' ? R"($-\infty$)" : R"($\infty$)";
  // A number with --precision may lie beyond the range of doubles.
  const std::string_view mantissa = cell.substr(0, cell.find('e'));
  if (plain_number(mantissa) &&
      (mantissa == cell || plain_number(cell.substr(mantissa.size() + 1))))
    return latex_number(cell);
  std::string text;
  for (std::size_t at = 0; at < cell.size();) {
    const char32_t c = next_character(cell, at);
    const auto is_among = [c](std::u32string_view some) {
      return some.find(c) != std::u32string_view::npos;
    };
    const auto plain = static_cast<char>(c);
    if (const std::optional<std::string_view> name = greek_command(c)) {
      text += fmt::format("$\\{}$", *name);
    } else if (is_among(U"#$%&_{}")) {
      text += {'\\', plain};
    } else if (is_among(U"\\^~")) {
      text += c == '\\'  ? R"(\textbackslash{})"
              : c == '^' ? R"(\textasciicircum{})"
                         : R"(\textasciitilde{})";
    } else if (is_among(U"<>|'")) {
      text += {'$', plain, '$'};
    } else if (is_among(U"[*")) {  // at the start of a row, the line break before would take them
      text += {'{', plain, '}'};
    } else {
      append_character(text, c);
    }
  }
  for (std::size_t at = 0; (at = text.find("$'$$'$")) != std::string::npos;)
    text.replace(at, 6, "$''$");
  return text;
}

}  // namespace

std::string markup_header(Format format, const Columns& columns) {
  Names titles;
  std::string sides;
  for (const Column& column : columns) {
    titles.push_back(printable(column.title));
    const bool is_left = column.look == Look::text;
    sides += format == Format::latex ? is_left ? "l" : "r" : is_left ? " --- |" : " ---: |";
  }
  std::string row;
  append_markup(row, format, titles);
  return format == Format::latex
             ? fmt::format("\\begin{{tabular}}{{{}}}\n\\hline\n{}\n\\hline\n", sides, row)
             : fmt::format("{}\n|{}\n", row, sides);
}

void append_markup(std::string& text, Format format, const Names& cells) {
  Names escaped;
  for (const std::string& cell : cells)
    escaped.push_back(format == Format::latex ? in_latex(cell) : in_markdown(cell));
  text += format == Format::latex ? joined(escaped, " & ") + R"( \\)"
                                  : "| " + joined(escaped, " | ") + " |";
}

std::string_view table_end(const Style& style) {
  return style.format == Format::latex && style.header ? "\\hline\n\\end{tabular}\n" : "";
}

}  // namespace nadir
