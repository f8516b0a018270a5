// Messages for the program or for the library. In a wording, `<--max-iter>` stands for an option:
// the flag --max-iter, or the member `max_iter`. One that the library cannot give may name flags.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace nadir {

/// While one lives, this thread's messages are worded for the library.
class LibraryWording {
 public:
  LibraryWording();
  LibraryWording(const LibraryWording&) = delete;
  LibraryWording& operator=(const LibraryWording&) = delete;
  ~LibraryWording();

  static bool is_in_force();

 private:
  bool outer_;
};

/// `name` is the flag without its dashes.
std::string option_name(std::string_view name);
/// Advice that only a user of the program can follow; for the library, nothing.
std::string for_the_program(std::string advice);

/// Fills in the options, and then the arguments, so that users' text is never taken for wording.
std::string worded_with(fmt::string_view wording, fmt::format_args arguments);

template <class... Args>
std::string worded(fmt::format_string<Args...> wording, Args&&... args) {
  return worded_with(wording, fmt::make_format_args(args...));
}

}  // namespace nadir
