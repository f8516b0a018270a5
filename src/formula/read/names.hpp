// Decides what each word of a formula is.
#pragma once

#include "formula/read/formula.hpp"
#include "formula/read/token.hpp"

namespace nadir {

/// Marks functions and constants, and joins indexed names such as `x[1]`. Refuses misspellings.
void resolve_words(Tokens& tokens, const Names& declared, const Source& source);

/// The variables in order. Refuses a name that can only be a parameter without a value.
Names choose_variables(const Tokens& tokens, const FormulaContext& context, const Names& heading,
                       const Source& source);

}  // namespace nadir
