#include "report/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

namespace nadir {

ProgressLine::ProgressLine()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      due_(std::chrono::steady_clock::now() + std::chrono::seconds(1)) {}

void ProgressLine::show(std::string_view text) {
  std::fputs(fmt::format("\r{}\x1B[K", text).c_str(), stderr);
  visible_ = true;
  due_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
}

void ProgressLine::clear() {
  if (visible_) std::fputs("\r\x1B[K", stderr);
  visible_ = false;
}

}  // namespace nadir
