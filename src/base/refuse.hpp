#pragma once

#include <utility>

#include "base/wording.hpp"
#include "nadir/error.hpp"

namespace nadir {

/// Rejects the user's input with a message, which is `worded`.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> text, Args&&... args) {
  throw InputError(worded(text, std::forward<Args>(args)...));
}

}  // namespace nadir
