// Builds a gnuplot script with its data inside.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/real.hpp"

namespace nadir {

/// Rows of numbers. An empty row, or one with a number that is not finite, breaks the line.
using Series = std::vector<std::vector<double>>;

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
namespace ink {
inline constexpr std::string_view curve = "lc rgb '#0072B2'";
inline constexpr std::string_view point = "lc rgb '#D55E00'";
inline constexpr std::string_view answer = "lc rgb '#009E73'";
inline constexpr std::string_view second = "lc rgb '#CC79A7'";
inline constexpr std::string_view faint = "lc rgb '#888888'";
std::string nth(std::size_t i);
}  // namespace ink

/// Users' text as a gnuplot string. Between single quotes gnuplot runs and expands nothing.
std::string quoted(std::string_view text);

class Script {
 public:
  /// A terminal has room for one panel only, and none for shading.
  explicit Script(bool for_terminal);

  template <class... Args>
  void line(fmt::format_string<Args...> text, Args&&... args) {
    text_ += fmt::format(text, std::forward<Args>(args)...) + "\n";
  }

  /// Starts the next panel, at fractions of the page.
  void panel(Range across, Range up);
  void axes(std::string_view x_label, std::string_view y_label);
  void x_range(Range range) { set_range('x', range); }
  void y_range(Range range) { set_range('y', range); }
  /// A logarithmic y axis that holds the positive values in the second column of each series.
  void log_y_for(const std::vector<const Series*>& all);

  /// Adds to the panel, unless there is nothing to draw. An empty title stays out of the key.
  void draw(const Series& rows, std::string_view style, std::string_view title = {});
  void finish_panel();

  [[nodiscard]] bool is_for_terminal() const { return for_terminal_; }
  [[nodiscard]] std::string text() const { return data_ + text_ + "unset multiplot\n"; }

 private:
  void set_range(char axis, Range range);

  bool for_terminal_;
  std::string data_, text_;
  std::vector<std::string> layers_;
  std::size_t blocks_ = 0;
};

/// The range of the finite values of a column; reversed if there are none.
Range extent_of(const Series& rows, std::size_t column);
/// Widened by a fraction on each side, and never of no width.
Range padded(Range range, double fraction);

}  // namespace nadir
