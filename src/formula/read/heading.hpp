#pragma once

#include "formula/read/formula.hpp"
#include "formula/read/token.hpp"

namespace nadir {

/// Removes a heading such as `f(x, y) =`, `y =`, `@(x)` or `lambda x:`, and returns its arguments.
Names take_heading(Tokens& tokens, const FormulaContext& context);

}  // namespace nadir
