#pragma once

#include "formula/read/token.hpp"

namespace nadir {

/// Cuts the text into tokens. Words come back as `name`, whatever they turn out to be.
Tokens scan(const Source& source);

}  // namespace nadir
