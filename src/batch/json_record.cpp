// The one place that reads JSON.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/record.hpp"

namespace nadir {
namespace {

using Json = nlohmann::ordered_json;

/// A value as an option would be typed: [0, 1] as `0,1`, and {"a": 2} as `a=2`.
std::string as_typed(const Json& value, bool nested = false) {
  if (value.is_string()) return std::string(trimmed(value.get_ref<const std::string&>()));
  if (value.is_null()) return "";
  if (!value.is_structured() || nested) return value.dump();
  std::vector<std::string> parts;
  for (const auto& [key, item] : value.items())
    parts.push_back((value.is_object() ? key + "=" : "") + as_typed(item, true));
  return joined(parts, ",");
}

}  // namespace

void Record::read_json(std::string_view text, const Names& columns) {
  clear();
  cells.resize(columns.size(), {{}, "null"});
  std::size_t keys = 0;
  const auto within_limits = [&keys](int depth, Json::parse_event_t event, Json& /*value*/) {
    if (static_cast<std::size_t>(depth) > limits::nesting)
      refuse("the JSON nests deeper than the limit of {}", limits::nesting);
    keys += event == Json::parse_event_t::key ? 1 : 0;
    if (keys > limits::columns)
      refuse("the row has more than the limit of {} keys", limits::columns);
    return true;
  };
  const Json object = Json::parse(text, within_limits, false);
  if (!object.is_object())
    refuse("the line is not a JSON object; JSON Lines has one whole object on each line");
  for (const auto& [key, value] : object.items()) {
    const Verbatim cell{keep(as_typed(value)), keep(value.dump())};
    const std::string name(trimmed(key));
    const auto found = std::find(columns.begin(), columns.end(), name);
    if (found == columns.end()) {
      extras.emplace_back(name, cell);
    } else {
      cells[static_cast<std::size_t>(found - columns.begin())] = cell;
    }
  }
}

}  // namespace nadir
