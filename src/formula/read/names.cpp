// Decides what each word of a formula is.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

/// `sinx` as `sin(x)`, if the word is a function run into a likely argument.
std::optional<std::string> with_brackets(const std::string& word, const Names& others) {
  constexpr std::size_t longest_function = 8;
  for (std::size_t cut = std::min(word.size() - 1, longest_function); cut >= 2; --cut) {
    const NamedFunction* function = find_function(word.substr(0, cut));
    if (function == nullptr || function->arity != 1 || function->yields_its_name) continue;
    const std::string rest = word.substr(cut);
    const std::string name =
        rest.substr(std::min(rest.find_first_not_of("0123456789"), rest.size()));
    if (name.empty() || is_short_name(name) || name == "theta" || name == "pi" ||
        has(others, name)) {
      return fmt::format("{}({})", lower_case(word.substr(0, cut)), rest);
    }
  }
  return std::nullopt;
}

/// `xe` as `x*e`, if the word is two known names run together.
std::optional<std::string> as_product(const std::string& word, const Names& known) {
  const auto is_known = [&](const std::string& part) {
    return has(known, part) || part == "x" || find_constant(part) || is_reserved(part);
  };
  for (std::size_t cut = 1; cut < std::min<std::size_t>(word.size(), 20); ++cut) {
    // erfcx is another function than erfc, and no product.
    if (is_reserved(word.substr(0, cut))) continue;
    if (is_known(word.substr(0, cut)) && is_known(word.substr(cut))) {
      return word.substr(0, cut) + "*" + word.substr(cut);
    }
  }
  return std::nullopt;
}

class WordResolver {
 public:
  WordResolver(Tokens& tokens, const Names& declared, const Source& source)
      : tokens_(tokens), declared_(declared), source_(source) {
    std::set<std::string> bare;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (tokens[i].kind == TokenKind::name && !is_called(i)) bare.insert(tokens[i].text);
    }
    bare_.assign(bare.begin(), bare.end());
  }

  void run() {
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (tokens_[i].kind == TokenKind::name) resolve(i);
    }
    read_capital_e();
  }

 private:
  [[nodiscard]] bool is_called(std::size_t i) const {
    return is_at(tokens_, i + 1, TokenKind::open);
  }

  void resolve(std::size_t i) {
    Token& token = tokens_[i];
    const bool declared = has(declared_, token.text);
    const NamedFunction* function = find_function(token.text);
    const bool is_a_number = declared || has(bare_, token.text);
    if (const auto advice =
            is_called(i) && !is_a_number ? advice_on_disputed(token.text) : std::nullopt)
      source_.fail(token.span, fmt::format("tools disagree on what {} takes or gives: {}",
                                           token.text, *advice));
    if (function != nullptr &&
        (function->yields_its_name ? !is_a_number : !declared || is_called(i))) {
      token.kind = TokenKind::function;
      token.text = function->name();
    } else if (declared) {
      return;
    } else if (const auto constant = find_constant(token.text)) {
      token.kind = TokenKind::number;
      token.text = *constant;
    } else if (token.text == "and" || token.text == "or") {
      token.kind = TokenKind::logic;
      token.text = token.text == "and" ? "&&" : "||";
    } else if (is_called(i)) {
      resolve_before_bracket(i);
    } else {
      refuse_missing_brackets(token);
    }
  }

  void refuse_missing_brackets(const Token& token) const {
    if (lower_case(token.text) == "nan") source_.fail(token.span, "nan is not a number");
    if (const auto fix = with_brackets(token.text, bare_)) {
      source_.fail(
          token.span,
          fmt::format("'{}' lacks brackets: write {}", printable(token.text), printable(*fix)) +
              for_the_program(
                  fmt::format(", or name a variable {0} with --vars {0}", printable(token.text))));
    }
  }

  /// An index as in x[1] and x(1), a product as in x(x+1), or an unknown function.
  void resolve_before_bracket(std::size_t i) {
    Token& token = tokens_[i];
    const bool indexed = is_at(tokens_, i + 2, TokenKind::number) &&
                         all_digits(tokens_[i + 2].text) && is_at(tokens_, i + 3, TokenKind::close);
    const bool is_value = has(bare_, token.text);
    if (indexed && is_value) {
      source_.fail({token.span.begin, tokens_[i + 3].span.end},
                   fmt::format("this is ambiguous: write {0}*{1}, or {0}{1} for another variable",
                               token.text, tokens_[i + 2].text));
    }
    const bool function_letter = token.text == "f" || token.text == "g" || token.text == "h";
    const bool like_a_variable = is_short_name(token.text) && !function_letter;
    if (indexed && (like_a_variable || tokens_[i + 1].text == "[")) {
      token.text += tokens_[i + 2].text;
      token.span.end = tokens_[i + 3].span.end;
      const auto after = tokens_.begin() + static_cast<std::ptrdiff_t>(i) + 1;
      tokens_.erase(after, after + 3);
    } else if (!is_value && !like_a_variable) {
      refuse_unknown_function(token);
    }
  }

  [[noreturn]] void refuse_unknown_function(const Token& token) const {
    Names known = bare_;
    known.insert(known.end(), declared_.begin(), declared_.end());
    std::optional<std::string> fix = as_product(token.text, known);
    if (!fix) fix = intended_function(token.text);
    const std::string advice =
        fix ? fmt::format("did you mean {}?", printable(*fix))
            : "for a product put * before the bracket; 'nadir functions' lists them";
    source_.fail(token.span,
                 fmt::format("there is no function '{}': {}", printable(token.text), advice));
  }

  /// Mathematica's E^x. E stays a variable if it is ever used otherwise, or if there is no other.
  void read_capital_e() {
    bool other_variable = false;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (tokens_[i].kind != TokenKind::name) continue;
      const bool capital_e = tokens_[i].text == "E";
      if (capital_e && (has(declared_, "E") || !is_at(tokens_, i + 1, TokenKind::power))) return;
      if (capital_e && is_at(tokens_, i + 2, TokenKind::number)) return;
      other_variable = other_variable || !capital_e;
    }
    if (!other_variable) return;
    for (Token& token : tokens_) {
      if (token.kind == TokenKind::name && token.text == "E") {
        token.kind = TokenKind::number;
        token.text = "e";
      }
    }
  }

  Tokens& tokens_;
  const Names& declared_;
  const Source& source_;
  Names bare_;  ///< Words that stand somewhere without a bracket after them.
};

[[noreturn]] void refuse_unset(const Token& token, const FormulaContext& context, Names known,
                               const Source& source) {
  const std::string name = printable(token.text);
  std::erase(known, token.text);
  known.insert(known.end(), context.parameters.begin(), context.parameters.end());
  Names advice;
  if (const auto product = as_product(token.text, known))
    advice.push_back("write " + printable(*product));
  if (!LibraryWording::is_in_force())
    advice.push_back(
        fmt::format("give it one with --set {}=VALUE{}", name, context.more_variables_advice));
  source.fail(token.span, fmt::format("'{}' has no value{}{}", name, advice.empty() ? "" : ": ",
                                      joined(advice, ", or ")));
}

/// Of too many names, the ones most likely meant as variables.
Names likeliest_variables(Names names, std::size_t count) {
  const auto rank = [](const std::string& name) {
    return std::pair(!is_short_name(name),
                     is_short_name(name) ? std::string_view("xyzt").find(name[0]) : 0);
  };
  std::stable_sort(names.begin(), names.end(),
                   [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  names.resize(count);
  return names;
}

}  // namespace

bool is_short_name(std::string_view name) {
  if (name.empty() || is_digit(name[0]) || name[0] == '_') return false;
  std::size_t at = 0;
  next_character(name, at);
  return all_digits(name.substr(at));
}

void resolve_words(Tokens& tokens, const Names& declared, const Source& source) {
  WordResolver(tokens, declared, source).run();
}

Names choose_variables(const Tokens& tokens, const FormulaContext& context, const Names& heading,
                       const Source& source) {
  std::set<std::string> distinct;
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::name) distinct.insert(token.text);
  }
  const bool uses_a_name = !distinct.empty();
  for (const std::string& parameter : context.parameters) distinct.erase(parameter);
  Names free(distinct.begin(), distinct.end());
  sort_naturally(free);
  Names variables = !context.variables.empty() ? context.variables
                    : !heading.empty()         ? heading
                                               : free;
  if (variables.size() > limits::variables) {
    refuse("there are {} variables, and the limit is {}", variables.size(), limits::variables);
  }
  if (context.most_variables && variables.size() > *context.most_variables) {
    variables = likeliest_variables(variables, *context.most_variables);
  }
  for (const std::string& variable : variables) distinct.erase(variable);
  for (const Token& token : tokens) {
    if (token.kind == TokenKind::name && distinct.contains(token.text)) {
      refuse_unset(token, context, free, source);
    }
  }
  if (variables.empty() && context.most_variables != 0U) {
    if (has(context.parameters, "x") || (context.needs_a_variable && uses_a_name)) {
      refuse("every name has a value, so no variable is left{}",
             for_the_program("; say which is the variable with --vars"));
    }
    for (const Token& token : tokens) {
      if (context.equation_allowed && token.text == "e")
        source.fail(token.span, "e is Euler's number, so there is no variable" +
                                    for_the_program("; to solve for it add --vars e"));
    }
    variables = {"x"};
  }
  return variables;
}

}  // namespace nadir
