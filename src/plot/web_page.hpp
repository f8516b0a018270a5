#pragma once

#include "plot/picture.hpp"

namespace nadir {

/// One HTML file that needs nothing else. With a table, it steps through that and the picture.
std::string web_page(const Picture& picture);

}  // namespace nadir
