#include "job/quantity.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/unicode.hpp"
#include "formula/tape/encloser.hpp"
#include "problem/enclosures.hpp"

namespace nadir {
namespace {

template <class I>
I enclosed_constant(const Tape& tape, std::span<const I> parameters) {
  const auto first_parameters = [&](std::span<I> into) {
    std::copy_n(parameters.begin(), into.size(), into.begin());
  };
  return EncloserOf<I>(tape, first_parameters).over(0.0, 0).value();
}

}  // namespace

int depth_change(char c) {
  return c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
}

std::vector<std::string> split_outside_brackets(std::string_view text, std::string_view separator) {
  std::vector<std::string> items;
  int depth = 0;
  std::size_t begin = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += depth_change(text[at]);
    if (depth != 0 || at < begin || !text.substr(at).starts_with(separator)) continue;
    items.emplace_back(trimmed(text.substr(begin, at - begin)));
    begin = at + separator.size();
  }
  items.emplace_back(trimmed(text.substr(begin)));
  return items;
}

std::string_view unbracketed(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    depth += depth_change(text[at]);
    if (depth <= 0) return text;
  }
  return text.size() >= 2 && depth_change(text.back()) < 0 ? text.substr(1, text.size() - 2) : text;
}

Quantity::Quantity(std::string_view option, std::string_view text, const Names& parameters)
    : option_(option), text_(trimmed(text)) {
  if (const std::optional<double> number = plain_number(text_)) {
    plain_ = *number;
    return;
  }
  if (text_.empty()) refuse("--{}: a number is missing", option);
  try {
    compiled_ = std::make_unique<Compiled>(
        read_formula(text_, {.parameters = parameters, .most_variables = 0}));
  } catch (const InputError& error) {
    refuse("--{}: {}", option, error.what());
  }
  const Names words = words_in(text_);
  uses_parameters_ = std::any_of(words.begin(), words.end(),
                                 [&](const auto& word) { return has(parameters, word); });
  if (uses_parameters_) return;
  const std::size_t count = compiled_->formula.tape.parameter_count;
  compiled_->evaluator.set_parameters(Vector(count));
  plain_ = compiled_->evaluator.value(std::span<const double>());
  // Proofs take a number to be within rounding of what was typed, which 1000.1-1000 in doubles is
  // not.
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Interval typed = enclosure(std::vector<Interval>(count));
  if (std::isfinite(plain_) && is_resolved(typed, WorkingPrecision::low) &&
      !overlap(typed, as_interval(as_typed(plain_))))
    plain_ = typed.nearest();
}

double Quantity::value(std::span<const double> parameters) {
  if (!compiled_) return plain_;
  if (uses_parameters_)
    compiled_->evaluator.set_parameters(parameters.first(compiled_->formula.tape.parameter_count));
  const double result =
      uses_parameters_ ? compiled_->evaluator.value(std::span<const double>()) : plain_;
  if (std::isnan(result)) refuse("--{}: {} is not a number", option_, printable(text_));
  return result;
}

Interval Quantity::enclosure(std::span<const Interval> parameters) const {
  return compiled_ ? enclosed_constant(compiled_->formula.tape, parameters)
                   : Interval::literal(text_);
}

FastInterval Quantity::enclosure(std::span<const FastInterval> parameters) const {
  if (compiled_) return enclosed_constant(compiled_->formula.tape, parameters);
  constexpr int digits_that_survive = std::numeric_limits<double>::digits10;
  return significant_digits(text_) <= digits_that_survive && plain_ != 0
             ? FastInterval::around_decimal(plain_)
             : FastInterval::widened(plain_, plain_);
}

std::vector<std::string> split_list(std::string_view text) {
  std::string plain(trimmed(text));
  for (std::size_t at = 0; (at = plain.find("，")) != std::string::npos;) plain.replace(at, 3, ",");
  // R's c(0, 3); with no comma it is a product.
  if (plain.starts_with("c(") &&
      split_outside_brackets(unbracketed(plain.substr(1)), ",").size() > 1)
    plain.erase(0, 1);
  const std::string_view inner = trimmed(unbracketed(plain));
  for (const std::string_view separator : {";", ",", "..", ":"}) {
    if (separator == ":" && inner.find('?') != std::string_view::npos) break;
    std::vector<std::string> items = split_outside_brackets(inner, separator);
    if (items.size() > 1) return items;
  }
  // Spaces part plain numbers only: `2 pi` is a product, and `1 -2` is left to be a difference
  // unless the brackets make it a vector.
  std::vector<std::string> words = split_outside_brackets(inner, " ");
  std::erase(words, "");
  const bool is_vector =
      words.size() > 1 && std::all_of(words.begin(), words.end(), [&](const std::string& word) {
        return plain_number(spell_out(word).text) &&
               (&word == words.data() || plain[0] == '[' || is_digit(word[0]));
      });
  return is_vector ? words : std::vector{plain};
}

std::vector<Quantity> read_quantities(std::string_view option, std::string_view text,
                                      const Names& parameters) {
  std::vector<Quantity> quantities;
  for (const std::string& item : split_list(text))
    quantities.emplace_back(option, item, parameters);
  return quantities;
}

Assignment split_assignment(std::string_view option, std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::optional<std::string> name = read_name(text.substr(0, equals));
  if (equals == std::string_view::npos || !name) {
    refuse("--{} takes a name, '=' and a value, as in --{} a=2, not '{}'", option, option,
           printable(text));
  }
  return {*name, std::string(trimmed(text.substr(equals + 1)))};
}

}  // namespace nadir
