#pragma once

#include <fmt/core.h>

#include <utility>

#include "nadir/error.hpp"

namespace nadir {

/// Rejects the user's input with a formatted message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> text, Args&&... args) {
  throw InputError(fmt::format(text, std::forward<Args>(args)...));
}

}  // namespace nadir
