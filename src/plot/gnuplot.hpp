#pragma once

#include "plot/picture.hpp"

namespace nadir {

/// A script with its data inside, for any terminal.
std::string gnuplot_script(const Picture& picture);

}  // namespace nadir
