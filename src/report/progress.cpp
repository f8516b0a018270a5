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

std::string progress_text(std::string_view method, const ScalarRowOf<Big>& row) {
  const Big uncertainty =
      row.interval && row.probes ? width(*row.interval) : row.progress.change.value_or(abs(row.x));
  const double digits = log2_of(abs(row.x) / uncertainty) * std::log10(2.0);
  return std::isfinite(digits)
             ? fmt::format("{}: step {}, about {:.0f} digits", method, row.k, std::max(digits, 0.0))
             : fmt::format("{}: step {}", method, row.k);
}

}  // namespace nadir
