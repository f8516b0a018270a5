#include "job/parameters.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "number/ranges.hpp"

namespace nadir {

Parameters::Parameters(const Problem& problem, Names row_names) : names_(std::move(row_names)) {
  for (const auto& [name, text] : problem.assignments) {
    if (has(names_, name))
      refuse("{} is given both by --set and by a sweep or a column; keep one", name);
    definitions_.emplace_back("set " + name, text, names_);
    names_.push_back(name);
  }
  values_.resize(names_.size());
}

void Parameters::set_row(std::span<const double> row) {
  for (std::size_t i = 0; i < row.size(); ++i) values_[i] = row[i];
  for (std::size_t i = 0; i < definitions_.size(); ++i)
    values_[row.size() + i] = definitions_[i].value(values_);
}

void Parameters::enclose(std::span<Interval> into) const {
  const std::size_t row = values_.size() - definitions_.size();
  for (std::size_t i = 0; i < into.size(); ++i)
    into[i] = i < row ? Interval::literal(number_text(values_[i]))
                      : definitions_[i - row].enclosure(into.first(i));
}

void Parameters::enclose(std::span<FastInterval> into) const {
  const std::size_t row = values_.size() - definitions_.size();
  for (std::size_t i = 0; i < into.size(); ++i)
    into[i] = i < row ? FastInterval::around_decimal(values_[i])
                      : definitions_[i - row].enclosure(into.first(i));
}

}  // namespace nadir
