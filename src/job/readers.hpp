// The kinds of value that an option can take. Each makes a `Reader` from a lambda that stores it.
#pragma once

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "job/options.hpp"
#include "job/quantity.hpp"

namespace nadir::readers {

using Takes = Reader::Takes;

template <class Store>
constexpr Reader flag(Store /*takes the request*/) {
  return {Takes::nothing,
          [](Request& request, const Option&, std::string_view) { Store()(request); }};
}

template <class Store>
constexpr Reader text(Store /*takes the request and the text*/,
                      Names (*choices)(Command) = nullptr) {
  return {Takes::text,
          [](Request& request, const Option&, std::string_view value) {
            Store()(request, std::string(value));
          },
          nullptr, choices};
}

constexpr Reader repeatable(Reader reader) {
  reader.is_repeatable = true;
  return reader;
}

template <class Value>
using Choice = std::pair<std::string_view, Value>;

/// The position of `text` among the choices. Refuses any other word.
std::size_t index_among(const Option& option, std::string_view text, const Names& choices);

template <const auto& Choices, class Store>
constexpr Reader choice(Store /*takes the request and the value*/) {
  const auto read = [](Request& request, const Option& option, std::string_view word) {
    Store()(request,
            Choices[index_among(option, word, option.choices(request.problem.command))].second);
  };
  const auto names = [](Command) {
    Names all;
    for (const auto& [name, value] : Choices) all.emplace_back(name);
    return all;
  };
  return {Takes::text, read, nullptr, names};
}

/// Stores plain numbers at once, and keeps formulas to be computed when the parameters are known.
void read_numbers(Request& request, const Option& option, std::string_view text);

/// Returns `value`, and refuses it unless it `holds` to be `what`.
double required(const Option& option, double value, bool holds, const char* what);
std::int64_t whole(const Option& option, double value, std::int64_t least,
                   std::int64_t most = 1'000'000'000'000'000'000);

inline double tolerance(const Option& option, double x) {
  return required(option, x, x >= 0 && x < infinity, "zero or more, and finite");
}
inline double positive(const Option& option, double x) {
  return required(option, x, x > 0 && x < infinity, "positive and finite");
}
inline double fraction(const Option& option, double x) {
  return required(option, x, x > 0 && x < 1, "between 0 and 1");
}

template <class Store>
constexpr Reader number(Store /*takes the options, the option and the number*/,
                        decltype(Reader::read) read = read_numbers) {
  return {Takes::number, read,
          [](SolveOptions& options, const Option& option, std::span<const double> x) {
            Store()(options, option, x[0]);
          }};
}

template <class Store>
constexpr Reader finite_numbers(Store /*gives the list in the options*/,
                                decltype(Reader::read) read = read_numbers) {
  return {Takes::numbers, read,
          [](SolveOptions& options, const Option& option, std::span<const double> all) {
            for (const double x : all) required(option, x, std::isfinite(x), "finite");
            Store()(options).assign(all.begin(), all.end());
          }};
}

/// A whole number that no parameter can change.
template <std::int64_t Least, std::int64_t Most, class Store>
constexpr Reader count(Store /*takes the request and the number*/) {
  return {Takes::text, [](Request& request, const Option& option, std::string_view value) {
            Store()(request,
                    whole(option, Quantity(option.name, value, {}).value({}), Least, Most));
          }};
}

}  // namespace nadir::readers
