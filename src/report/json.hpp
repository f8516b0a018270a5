// Writes JSON with the shortest digits that round-trip, which nlohmann/json does not promise.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "report/cell.hpp"

namespace nadir {

void append_json(std::string& text, const Cell& cell);
std::string json_of(const Cell& cell);
std::string json_array(std::span<const double> numbers);
/// `items` are JSON already.
std::string json_list(std::span<const std::string> items, std::string_view separator = ", ");

class JsonObject {
 public:
  JsonObject& add(std::string_view key, const Cell& value) { return add_json(key, json_of(value)); }
  JsonObject& add_json(std::string_view key, std::string_view json);
  JsonObject& add_all(const JsonObject& other);

  /// The members without braces.
  [[nodiscard]] std::string members(std::string_view separator) const;
  [[nodiscard]] std::string on_one_line() const { return "{" + members(", ") + "}"; }
  [[nodiscard]] std::string document() const { return "{\n  " + members(",\n  ") + "\n}\n"; }
  [[nodiscard]] bool has(std::string_view key) const;

 private:
  std::vector<std::string> members_;
};

}  // namespace nadir
