#include "result/fields.hpp"

#include <algorithm>
#include <iterator>

namespace nadir {

Value::Value(const std::vector<double>& numbers) : held(Values(numbers.begin(), numbers.end())) {}
Value::Value(Range range) : held(Values{range.lo, range.hi}) {}
Value::Value(Values list) : held(std::move(list)) {}
Value::Value(Fields record) : held(std::move(record)) {}

Fields operator+(Fields first, Fields second) {
  std::ranges::move(second, std::back_inserter(first));
  return first;
}

Fields operator+(Fields fields, NamedValue last) {
  fields.push_back(std::move(last));
  return fields;
}

Value point_value(std::span<const double> x) { return x.size() == 1 ? Value(x[0]) : list_of(x); }

Value matrix_value(std::span<const double> matrix, std::size_t n) {
  Values rows;
  for (std::size_t at = 0; at < matrix.size(); at += n)
    rows.push_back(list_of(matrix.subspan(at, n)));
  return rows;
}

}  // namespace nadir
