// All that nadir knows of muParser: it parses the tokens, and its bytecode becomes the tape.
#pragma once

#include <span>

#include "formula/read/formula.hpp"
#include "formula/read/token.hpp"

namespace nadir {

struct Parsed {
  Tape tape;
  double value;  ///< muParser's own value at the given point.
};

/// `inputs` are the variables, then the parameters. Those that `point` leaves out are zero.
Parsed parse_tokens(const Tokens& tokens, const Names& inputs, std::size_t variable_count,
                    std::span<const double> point, const std::shared_ptr<const DataTable>& data);

}  // namespace nadir
