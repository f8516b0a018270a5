#include "batch/sequence.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/real.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

std::size_t choose_column(const TableReader& table, std::string_view wanted) {
  const Names& names = table.columns();
  const auto position_of = [&](std::string_view name) {
    return static_cast<std::size_t>(
        std::find_if(names.begin(), names.end(),
                     [&](const std::string& one) { return lower_case(one) == lower_case(name); }) -
        names.begin());
  };
  if (!wanted.empty()) {
    const double number = plain_number(wanted).value_or(0);
    if (position_of(wanted) < names.size()) return position_of(wanted);
    if (number >= 1 && number <= static_cast<double>(names.size()))
      return static_cast<std::size_t>(number) - 1;
    refuse("--column: {} has no column '{}'. Choose from {}", table.input().name(),
           printable(wanted), printable(joined(names), 300));
  }
  if (position_of("x") < names.size()) return position_of("x");
  const bool counted_rows =
      names.size() == 2 && has({"k", "n", "i", "iter", "iteration"}, lower_case(names[0]));
  if (names.size() == 1 || counted_rows) return names.size() - 1;
  refuse("{} has several columns; pick one with --column: {}{}", table.input().name(),
         printable(joined(names), 300),
         names.size() == 2 && table.sample().dialect->delimiter == ','
             ? ". For decimal commas add --decimal comma"
             : "");
}

/// True if each value is a steady or shrinking fraction of the last, so that the limit is 0.
bool tends_to_zero(const std::vector<double>& values) {
  const std::size_t n = values.size();
  if (n < 3) return false;
  const double last = std::abs(values[n - 1] / values[n - 2]);
  const double before = std::abs(values[n - 2] / values[n - 3]);
  const double steps = std::abs((values[n - 1] - values[n - 2]) / (values[n - 2] - values[n - 3]));
  // Slow values may be heading for another limit, unless their steps shrink at the same rate.
  constexpr double rounding = 1e-6;
  constexpr double slow_ratio = 0.5;
  constexpr double same_rate = 0.05;
  return last <= before * (1 + rounding) && last < 1 &&
         (last < slow_ratio || std::abs(last / steps - 1) < same_rate);
}

}  // namespace

Sequence read_sequence(TableReader& table, std::string_view column) {
  const std::size_t chosen = choose_column(table, column);
  Sequence sequence;
  Record record;
  for (Lines lines; table.next(lines, 1024);) {
    for (const Lines::Entry& entry : lines.entries) {
      try {
        record.read(lines[entry], *lines.dialect, table.columns());
        if (record.cells[chosen].text.empty() && sequence.values.empty())
          continue;  // row 0 has no step
        sequence.values.push_back(record.number(chosen, *lines.dialect, table.columns()[chosen]));
      } catch (const InputError& error) {
        refuse("{}: line {}: {}", table.input().name(), entry.line, error.what());
      }
      sequence.digits = std::max(sequence.digits, significant_digits(record.cells[chosen].text));
    }
    if (std::ssize(sequence.values) > limits::points)
      refuse("{} has more than the limit of {} numbers", table.input().name(), limits::points);
  }
  sequence.conversions = std::move(record.conversions);
  return sequence;
}

std::optional<Convergence> rate_of(const Sequence& sequence, std::optional<double> limit) {
  if (sequence.values.empty()) return std::nullopt;
  if (!limit && tends_to_zero(sequence.values)) limit = 0;
  const double rounding = std::max(64 * eps, 2 * std::pow(10.0, 1 - sequence.digits));
  const double noise = rounding * std::abs(limit.value_or(sequence.values.back()));
  return estimate_convergence(errors_of(sequence.values, limit), noise);
}

}  // namespace nadir
