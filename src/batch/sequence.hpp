// A column of numbers from a file, and its rate of convergence.
#pragma once

#include "batch/table.hpp"
#include "solve/rate.hpp"

namespace nadir {

struct Sequence {
  std::vector<double> values;
  int digits = 0;  ///< The most that any value was written with.
  Conversions conversions;
};

/// `column` is a name or a number from 1. If it is empty, the column must be plain to see.
Sequence read_sequence(TableReader& table, std::string_view column);

/// `limit` is the known solution, or 0 if the values are errors.
std::optional<Convergence> rate_of(const Sequence& sequence, std::optional<double> limit);

}  // namespace nadir
