// What stands for more than itself in a formula: named parts, and the names inside a sum.
#pragma once

#include <map>

#include "formula/read/formula.hpp"
#include "formula/read/token.hpp"

namespace nadir {

/// Puts each part's tokens, in brackets, in place of its name. The tape then computes it once.
void insert_parts(Tokens& tokens, const std::map<std::string, Tokens>& parts);

/// Gives every sum and product the form `sum(E, counter, first, last)`. The tokens of its counter
/// and of the columns inside it become `TokenKind::bound`, with the text `LOOP` or `LOOP:COLUMN`.
void bind_loops(Tokens& tokens, const DataTable* data, const Source& source);

}  // namespace nadir
