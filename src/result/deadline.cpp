#include "result/deadline.hpp"

#include "base/real.hpp"
#include "result/verdict.hpp"

namespace nadir {
namespace {

/// A search needs this long to end by itself and list what it has, and a user waits a second at
/// most.
constexpr double seconds_of_grace = 0.5;

double seconds_since(Deadline::Clock::time_point start) {
  return std::chrono::duration<double>(Deadline::Clock::now() - start).count();
}

}  // namespace

Deadline::Deadline(std::optional<double> seconds, Heartbeat heartbeat)
    : outer_(std::exchange(current, this)),
      heartbeat_(std::move(heartbeat)),
      is_timed_(seconds || heartbeat_ || (outer_ != nullptr && outer_->is_timed_)),
      start_(is_timed_ ? Clock::now() : Clock::time_point()),
      seconds_(seconds.value_or(infinity)) {
  if (outer_ != nullptr && outer_->is_timed_) seconds_ = std::min(seconds_, -outer_->overdue());
}

double Deadline::overdue() const {
  const double elapsed = seconds_since(start_);
  if (heartbeat_) heartbeat_(elapsed);
  return elapsed - seconds_;
}

void Deadline::stop() { throw Stop(interrupt_requested ? interrupted_verdict : timeout_verdict); }

void Deadline::stop_if_late() {
  if (current == nullptr) return;
  if (interrupt_requested && !std::exchange(current->has_seen_signal_, true))
    current->seconds_ = std::min(current->seconds_, seconds_since(current->start_));
  if (stoppable > 0 && current->overdue() >= seconds_of_grace) stop();
}

}  // namespace nadir
