#include "base/wording.hpp"

#include <algorithm>
#include <utility>

namespace nadir {
namespace {

thread_local bool words_for_library = false;

}  // namespace

LibraryWording::LibraryWording() : outer_(std::exchange(words_for_library, true)) {}
LibraryWording::~LibraryWording() { words_for_library = outer_; }
bool LibraryWording::is_in_force() { return words_for_library; }

std::string option_name(std::string_view name) {
  std::string text(name);
  if (!words_for_library) return "--" + text;
  std::ranges::replace(text, '-', '_');
  return "`" + text + "`";
}

std::string for_the_program(std::string advice) {
  return words_for_library ? std::string() : std::move(advice);
}

std::string worded_with(fmt::string_view wording, fmt::format_args arguments) {
  constexpr std::string_view opening = "<--";
  std::string text(wording.data(), wording.size());
  for (std::size_t at = 0; (at = text.find(opening, at)) != std::string::npos;) {
    const std::size_t name = at + opening.size();
    const std::size_t end = text.find('>', name);
    if (end == std::string::npos) break;
    text.replace(at, end + 1 - at, option_name(text.substr(name, end - name)));
  }
  return fmt::vformat(text, arguments);
}

}  // namespace nadir
