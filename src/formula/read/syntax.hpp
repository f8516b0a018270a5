#pragma once

#include "formula/read/token.hpp"

namespace nadir {

/// Checks the order of the tokens and writes out what was implied: products, and `a = b` as
/// `(a)-(b)`. muParser accepts whatever this returns, and reads it as the user meant it.
Tokens make_explicit(const Tokens& tokens, bool equation_allowed, const Source& source);

}  // namespace nadir
