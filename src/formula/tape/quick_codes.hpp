// The operations that are common enough for a batch to run them without the table of functions.
#pragma once

#include "formula/tape/tape.hpp"

namespace nadir {

enum class QuickCode {
  negate,
  add,
  subtract,
  multiply,
  divide,
  square,
  sine,
  cosine,
  exponential,
  other
};

/// For each node that varies.
std::vector<QuickCode> quick_codes(const Tape& tape);

}  // namespace nadir
