#pragma once

#include <atomic>
#include <chrono>
#include <optional>

namespace nadir {

/// Set by the program's signal handler; every search polls it and ends with its best point.
inline std::atomic<bool> interrupt_requested{false};

/// A time budget that starts when it is made. Without one the clock is never read.
class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Deadline(std::optional<double> seconds) : seconds_(seconds) {
    if (seconds) start_ = Clock::now();
  }

  [[nodiscard]] bool passed() const {
    return seconds_ && std::chrono::duration<double>(Clock::now() - start_).count() >= *seconds_;
  }

 private:
  std::optional<double> seconds_;
  Clock::time_point start_;
};

}  // namespace nadir
