#pragma once

#include "formula/read/token.hpp"

namespace nadir {

/// Rewrites `|x|`, `√x` and `sin^2(x)` as calls, so that every function has its bracket.
void expand_shorthand(Tokens& tokens, const Source& source);

}  // namespace nadir
