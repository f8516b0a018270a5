// Tables whose cells are parted by spaces alone.
#pragma once

#include "batch/record.hpp"

namespace nadir {

/// Each way to cut a header into titles: at every space but the one before a unit in brackets, or
/// only at wide gaps; and without a label such as `Data:`.
std::vector<Names> spaced_titles(std::string_view header);

/// Finds which of the `count` columns hold words, and where the columns part if they line up.
void learn_spacing(Dialect& dialect, std::size_t count, std::string_view header,
                   std::span<const std::string_view> rows);

}  // namespace nadir
