#include "batch/group_column.hpp"

#include "base/refuse.hpp"

namespace nadir {
namespace {

std::optional<double> number_if_any(Record& record, std::size_t place, const Dialect& dialect,
                                    const std::string& name) try {
  if (shape_of(record.cells[place].text) != CellShape::value) return std::nullopt;
  const double number = record.number(place, dialect, name);
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace

double GroupColumn::code(Record& record, std::size_t place, const Dialect& dialect,
                         const std::string& name) {
  const std::string_view text = record.cells[place].text;
  if (const auto known = by_text_.find(text); known != by_text_.end())
    return static_cast<double>(known->second);
  if (text.empty()) refuse("{} is empty, so the row has no group", name);
  Group group{std::string(text), number_if_any(record, place, dialect, name)};
  const std::size_t code = group.number
                               ? by_number_.emplace(*group.number, groups_.size()).first->second
                               : groups_.size();
  by_text_.emplace(group.label, code);
  if (code == groups_.size()) groups_.push_back(std::move(group));
  return static_cast<double>(code);
}

Names GroupColumn::settle(Vector& codes) const {
  Names labels;
  Vector numbers;
  Vector places(groups_.size(), not_a_number);
  for (double& code : codes) {
    const auto i = static_cast<std::size_t>(code);
    if (std::isnan(places[i])) {
      places[i] = static_cast<double>(labels.size());
      labels.push_back(groups_[i].label);
      if (const std::optional<double> number = groups_[i].number) numbers.push_back(*number);
    }
    code = places[i];
  }
  if (numbers.size() < codes.size()) return labels;
  codes = numbers;
  return {};
}

}  // namespace nadir
