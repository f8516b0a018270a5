#pragma once

#include <atomic>

namespace nadir {

/// Set by the program's signal handler; every search polls it and ends with its best point.
inline std::atomic<bool> interrupt_requested{false};

}  // namespace nadir
