#include "report/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "base/text.hpp"

namespace nadir {

ProgressLine::ProgressLine()
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      due_(std::chrono::steady_clock::now() + std::chrono::seconds(1)) {}

void ProgressLine::show(std::string_view text) {
  // A line that wrapped could not be overwritten. The margin is for the mark of a cut.
  constexpr std::size_t usual_width = 80;
  constexpr std::size_t margin = 4;
  winsize screen{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &screen);
  const std::size_t width = screen.ws_col > margin ? screen.ws_col : usual_width;
  std::fputs(fmt::format("\r{}\x1B[K", printable(text, width - margin)).c_str(), stderr);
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

std::string progress_text(const Simulation& simulation, const Names& variables, double seconds) {
  std::string text =
      fmt::format("{} in {:.0f} s", counted(simulation.command().runs(), "run"), seconds);
  const std::optional<BestRun>& best = simulation.best();
  if (!best) return text;
  text += "; best";
  if (best->fx) text += fmt::format(" f = {:.7g}", *best->fx);
  if (!best->fx || best->violation > 0)
    text += fmt::format("{} {:.2g}", best->fx ? ", violation" : " residual", best->violation);
  for (std::size_t i = 0; i < variables.size(); ++i)
    text += fmt::format("{} {} = {:.6g}", i == 0 ? " at" : ",", variables[i], best->x[i]);
  return text;
}

}  // namespace nadir
