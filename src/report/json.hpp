// Writes JSON with the shortest digits that round-trip, which nlohmann/json does not promise.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "result/fields.hpp"

namespace nadir {

/// On one line.
std::string json_of(const Value& value);
/// The members of an object, a line for each, without its braces.
std::string json_lines(const Fields& fields);
std::string json_document(const Fields& fields);

/// A value that is JSON already. The text must outlive it.
inline Value as_json(std::string_view json) { return Verbatim{{}, json}; }

}  // namespace nadir
