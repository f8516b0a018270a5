#include "plot/script.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace nadir {

namespace {

/// A terminal would show each kind of point as an arbitrary capital.
std::string with_letter_marks(std::string_view style) {
  std::string text(style);
  constexpr auto marks = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"pt 6 ", "pt 'X' "}, {"pt 7 ", "pt 'o' "}, {"pt 9 ", "pt '^' "}, {"pt 13 ", "pt '+' "}});
  for (const auto& [shape, letter] : marks) {
    if (const std::size_t at = text.find(shape); at != std::string::npos)
      text.replace(at, shape.size(), letter);
  }
  return text;
}

}  // namespace

std::string ink::nth(std::size_t i) {
  constexpr std::array colours = {"#000000", "#0072B2", "#D55E00", "#009E73",
                                  "#CC79A7", "#E69F00", "#56B4E9"};
  constexpr std::array marks = {7, 5, 9, 13, 11, 6, 4, 8, 12, 10, 1, 2};
  return fmt::format("lc rgb '{}' pt {} dt {}", colours[i % colours.size()],
                     marks[i % marks.size()], i / colours.size() % 5 + 1);
}

std::string quoted(std::string_view text) {
  std::string literal = "'";
  // gnuplot looks for backquotes before it has matched up doubled quotes, so both are replaced.
  for (const char c : printable(text, 90))
    literal += c == '\'' ? "’" : c == '`' ? "‘" : std::string(1, c);
  return literal + "'";
}

Script::Script(bool for_terminal) : for_terminal_(for_terminal) {
  line("set encoding utf8");
  line("set border 3 lc rgb '#555555'");
  line("set tics nomirror out scale 0.6");
  line("set style textbox opaque noborder");
  if (!for_terminal) line("set grid lc rgb '#e4e4e4' lt 1 lw 1 back");
  line("set multiplot");
}

void Script::panel(Range across, Range up) {
  line(
      "unset logscale; unset label; unset arrow; unset title; set autoscale; set format; set xtics "
      "autofreq; set ytics autofreq");
  line("set key noenhanced reverse Left samplen 2 {}",
       for_terminal_
           ? "below"
           : "at screen " + fmt::format("{}, screen 0.005 center bottom horizontal maxcols 4",
                                        halfway(across.lo, across.hi)));
  if (for_terminal_) return;
  line("set lmargin at screen {}; set rmargin at screen {}", across.lo, across.hi);
  line("set bmargin at screen {}; set tmargin at screen {}", up.lo, up.hi);
}

void Script::axes(std::string_view x_label, std::string_view y_label) {
  line("set xlabel {} noenhanced; set ylabel {} noenhanced", quoted(x_label), quoted(y_label));
}

void Script::set_range(char axis, Range range) {
  line("set {}range [{:.16e}:{:.16e}]", axis, range.lo, range.hi);
}

void Script::log_y_for(const std::vector<const Series*>& all) {
  Range range{infinity, 0};
  for (const Series* rows : all) {
    for (const std::vector<double>& row : *rows) {
      if (row.size() > 1 && row[1] > 0 && row[1] < infinity)
        range = {std::min(range.lo, row[1]), std::max(range.hi, row[1])};
    }
  }
  if (range.hi == 0) range = {1, 1};
  y_range({std::max(range.lo, 1e-300) / 3, std::clamp(range.hi, 1e-299, 1e300) * 3});
  line("set logscale y; set format y '{}'", for_terminal_ ? "%.0e" : "10^{%T}");
}

void Script::draw(const Series& rows, std::string_view style, std::string_view title) {
  std::string block;
  bool broken = true;
  for (const std::vector<double>& row : rows) {
    const bool usable = !row.empty() && std::all_of(row.begin(), row.end(),
                                                    [](double x) { return std::abs(x) < 1e305; });
    for (std::size_t i = 0; usable && i < row.size(); ++i)
      block += number_text(row[i]) + (i + 1 < row.size() ? " " : "");
    if (usable || !broken) block += '\n';
    broken = !usable;
  }
  if (block.empty()) return;
  data_ += fmt::format("$data{} << END\n{}END\n", ++blocks_, block);
  const std::string look = for_terminal_ ? with_letter_marks(style) : std::string(style);
  layers_.push_back(fmt::format("$data{} {} {}", blocks_, look,
                                title.empty() ? "notitle" : "title " + quoted(title)));
}

void Script::finish_panel() {
  line("plot {}", layers_.empty() ? "NaN notitle" : joined(layers_, ", \\\n     "));
  layers_.clear();
}

Range extent_of(const Series& rows, std::size_t column) {
  Range range{infinity, -infinity};
  for (const std::vector<double>& row : rows) {
    if (column < row.size() && std::abs(row[column]) < 1e300)
      range = {std::min(range.lo, row[column]), std::max(range.hi, row[column])};
  }
  return range;
}

Range padded(Range range, double fraction) {
  if (!(range.lo <= range.hi)) return {-1, 1};
  const double size = farthest_from_zero(range);
  const double margin = width(range) > 1e-12 * size + 1e-300 ? fraction * width(range)
                        : size > 1e-300                      ? size / 2
                                                             : 1;
  return {range.lo - margin, range.hi + margin};
}

}  // namespace nadir
