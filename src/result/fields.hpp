// Named values that may nest, as JSON shows them.
#pragma once

#include <concepts>
#include <functional>
#include <span>

#include "nadir/result.hpp"
#include "result/cell.hpp"

namespace nadir {

class Value;
struct NamedValue;
using Values = std::vector<Value>;
using Fields = std::vector<NamedValue>;

/// A cell, a list or a record. What is not known is an empty cell.
class Value {
 public:
  // NOLINTBEGIN(google-explicit-constructor): fields are written as {"name", value}
  template <std::convertible_to<Cell> T>
  Value(T cell);
  template <class T>
  Value(const std::optional<T>& maybe);
  Value(const std::vector<double>& numbers);
  Value(Range range);
  Value(Values list);
  Value(Fields record);
  // NOLINTEND(google-explicit-constructor)

  std::variant<Cell, Values, Fields> held;
};

struct NamedValue {
  std::string_view name;
  Value value;
};

// These follow `NamedValue`, which must be complete where a value is made.
template <std::convertible_to<Cell> T>
Value::Value(T cell) : held(Cell(std::move(cell))) {}

template <class T>
Value::Value(const std::optional<T>& maybe) : Value(maybe ? Value(*maybe) : Value(Cell())) {}

Fields operator+(Fields first, Fields second);
Fields operator+(Fields fields, NamedValue last);

template <class Items, class Convert = std::identity>
Value list_of(const Items& items, Convert convert = {}) {
  Values list;
  list.reserve(items.size());
  for (const auto& item : items) list.emplace_back(convert(item));
  return list;
}
/// A number for one variable, and a list for several.
Value point_value(std::span<const double> x);
/// A list of rows of `n` numbers.
Value matrix_value(std::span<const double> matrix, std::size_t n);

}  // namespace nadir
