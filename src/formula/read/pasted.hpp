#pragma once

#include "formula/read/token.hpp"

namespace nadir {

/// Rewrites notations of LaTeX, Mathematica and spreadsheets, and refuses those that would be read
/// with another meaning.
void translate_pasted(Tokens& tokens, const Source& source);

}  // namespace nadir
