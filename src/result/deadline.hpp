// The one time limit of a run, and Ctrl-C. It belongs to the thread, so that no part of a run can
// be without it.
#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "base/interrupt.hpp"

namespace nadir {

/// In force on this thread while it lives. One that is made inside another never extends it. With
/// no limit and nobody to tell, the clock is never read.
class Deadline {
 public:
  using Clock = std::chrono::steady_clock;
  /// Told often how many seconds the work has taken.
  using Heartbeat = std::function<void(double)>;

  explicit Deadline(std::optional<double> seconds, Heartbeat heartbeat = {});
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline() { current = outer_; }

  /// For a loop that can end in good order: true if the time is up or a signal has come.
  static bool has_passed() {
    return interrupt_requested.load(std::memory_order_relaxed) ||
           (current != nullptr && current->is_timed_ && current->overdue() >= 0);
  }

  /// For work of any depth. Inside a `Stoppable` it throws `Stop`, once loops have had a moment to
  /// end in good order.
  static void check() {
    if (has_passed()) stop_if_late();
  }

  /// Throws the `Stop` that says which of the two it was.
  [[noreturn]] static void stop();

  /// Stands in a block that catches `Stop`.
  class Stoppable {
   public:
    Stoppable() { ++stoppable; }
    Stoppable(const Stoppable&) = delete;
    Stoppable& operator=(const Stoppable&) = delete;
    ~Stoppable() { --stoppable; }
  };

 private:
  /// In seconds; negative if there is time left.
  [[nodiscard]] double overdue() const;
  static void stop_if_late();

  static inline thread_local constinit Deadline* current = nullptr;
  static inline thread_local constinit int stoppable = 0;

  Deadline* outer_;
  Heartbeat heartbeat_;
  bool is_timed_;
  Clock::time_point start_;
  double seconds_;  ///< From the start.
  bool has_seen_signal_ = false;
};

}  // namespace nadir
