// A problem's formulas, from a file.
#pragma once

#include "job/request.hpp"

namespace nadir {

/// Gives the problem the formula and the definitions in the file of --file. The command line's
/// --set, or a sweep, overrules a definition.
void read_formula_file(Request& request);

}  // namespace nadir
