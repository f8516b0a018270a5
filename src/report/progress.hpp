#pragma once

#include <chrono>
#include <string_view>

#include "job/simulation.hpp"
#include "problem/trace.hpp"

namespace nadir {

/// One line on stderr that overwrites itself: only on a terminal, and only after a second.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  /// True if it is time to `show` again.
  [[nodiscard]] bool is_due() const {
    return on_terminal_ && std::chrono::steady_clock::now() >= due_;
  }
  /// True if it has been due for a while, so that no one has more to say than that time passes.
  [[nodiscard]] bool is_neglected() const {
    return on_terminal_ &&
           std::chrono::steady_clock::now() >= due_ + std::chrono::milliseconds(500);
  }
  [[nodiscard]] bool is_on_terminal() const { return on_terminal_; }
  void show(std::string_view text);
  void clear();

 private:
  bool on_terminal_;
  bool visible_ = false;
  std::chrono::steady_clock::time_point due_;
};

/// How far a run in high precision has come.
std::string progress_text(std::string_view method, const ScalarRowOf<Big>& row);
/// The best run of a command so far.
std::string progress_text(const Simulation& simulation, const Names& variables, double seconds);

}  // namespace nadir
