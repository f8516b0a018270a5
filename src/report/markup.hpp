// Tables in Markdown and in LaTeX. Users' text stays text in them.
#pragma once

#include "job/request.hpp"
#include "result/cell.hpp"

namespace nadir {

std::string markup_header(Format format, const Columns& columns);
/// One row, without its line's end.
void append_markup(std::string& text, Format format, const Names& cells);
/// What closes the header's table, in a format that needs that.
std::string_view table_end(const Style& style);

}  // namespace nadir
