#include "plot/gnuplot.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "plot/arrangement.hpp"

namespace nadir {
namespace {

constexpr double font_points = 16;

/// Users' text as a gnuplot string. Between single quotes gnuplot runs and expands nothing.
std::string gnuplot_string(std::string_view text) {
  constexpr std::size_t longest = 200;
  std::string literal = "'";
  // gnuplot looks for backquotes before it has matched up doubled quotes, so both are replaced.
  for (const char c : printable(text, longest))
    literal += c == '\'' ? "’" : c == '`' ? "‘" : std::string(1, c);
  return literal + "'";
}

/// A terminal would show each kind of point as an arbitrary capital.
char letter_for(Mark mark) {
  switch (mark) {
    case Mark::ring: return 'X';
    case Mark::dot: return 'o';
    case Mark::triangle: return '^';
    case Mark::diamond: return '+';
    default: return 0;
  }
}

std::string path_style(const Pen& pen, bool for_terminal) {
  if (for_terminal && pen.letter == '.') return "with dots";
  if (for_terminal && pen.letter != 0) return fmt::format("with points pt '{}'", pen.letter);
  const bool has_marks = pen.mark != Mark::none;
  std::string style = pen.width == 0 ? "with points"
                      : has_marks    ? "with linespoints"
                                     : "with lines";
  if (pen.width > 0)
    style += fmt::format(" lw {} dt {}", pen.width, static_cast<int>(pen.dash) + 1);
  if (pen.width == 0 && pen.mark == Mark::ring) style += " lw 2.5";
  if (has_marks && for_terminal && letter_for(pen.mark) != 0) {
    style += fmt::format(" pt '{}'", letter_for(pen.mark));
  } else if (has_marks) {
    style += fmt::format(" pt {} ps {}", static_cast<int>(pen.mark), pen.size);
  }
  if (has_marks && pen.width > 0 && pen.mark_every > 1)
    style += fmt::format(" pi {}", pen.mark_every);
  return style + fmt::format(" lc rgb '#{:06X}'", pen.colour);
}

std::string style_of(const Pen& pen, bool for_terminal) {
  const std::string colour = fmt::format("rgb '#{:06X}'", pen.colour);
  const std::string labels = "using 1:2:(sprintf('%.10g', $3)) with labels tc " + colour;
  switch (pen.kind) {
    case PenKind::number: return labels + (for_terminal ? " offset 0,1" : " offset 0,1.1");
    case PenKind::level: return labels + " boxed font ',11'";
    case PenKind::area:
      // A border hides the seams between polygons.
      return fmt::format("using 1:2 with filledcurves closed lc {} fs {}", colour,
                         pen.opacity < 1 ? fmt::format("transparent solid {} noborder", pen.opacity)
                                         : "solid border");
    case PenKind::path: break;
  }
  return "using 1:2 " + path_style(pen, for_terminal);
}

std::string data_block(const Series& rows) {
  std::string block;
  bool broken = true;
  for (const std::vector<double>& row : rows) {
    const bool usable = is_drawable(row);
    for (std::size_t i = 0; usable && i < row.size(); ++i)
      block += number_text(row[i]) + (i + 1 < row.size() ? " " : "");
    if (usable || !broken) block += '\n';
    broken = !usable;
  }
  return block;
}

class ScriptWriter {
 public:
  explicit ScriptWriter(const Picture& picture) : for_terminal_(picture.is_for_terminal()) {
    line("set encoding utf8");
    line("set border 3 lc rgb '#555555'");
    line("set tics nomirror out scale 0.6");
    line("set style textbox opaque noborder");
    if (!for_terminal_) line("set grid lc rgb '#e4e4e4' lt 1 lw 1 back");
    line("set multiplot");
    const std::string heading = gnuplot_string(picture.heading);
    if (for_terminal_) {
      line("set title {} noenhanced", heading);
    } else {
      line("set label {} at screen 0.5,0.96 center noenhanced font ',{:.1f}'", heading,
           font_points * heading_scale(picture.heading));
    }
  }

  void add(const Panel& panel, const Frame& frame) {
    line("set xlabel {} noenhanced; set ylabel {} noenhanced", gnuplot_string(frame.x_label),
         gnuplot_string(frame.y_label));
    set_axis('x', panel.x, frame.ticks.x);
    set_axis('y', panel.y, frame.ticks.y);
    place(panel, frame);
    std::vector<std::string> layers;
    for (const Layer& layer : panel.layers) {
      data_ += fmt::format("$data{} << END\n{}END\n", ++blocks_, data_block(layer.still()));
      layers.push_back(
          fmt::format("$data{} {} {}", blocks_, style_of(layer.pen, for_terminal_),
                      layer.title.empty() ? "notitle" : "title " + gnuplot_string(layer.title)));
    }
    line("plot {}", layers.empty() ? "NaN notitle" : joined(layers, ", \\\n     "));
    line("unset logscale; unset label; unset title; set format");
  }

  [[nodiscard]] std::string text() const { return data_ + text_ + "unset multiplot\n"; }

 private:
  template <class... Args>
  void line(fmt::format_string<Args...> text, Args&&... args) {
    text_ += fmt::format(text, std::forward<Args>(args)...) + "\n";
  }

  void set_axis(char name, const PanelAxis& axis, const std::vector<Tick>& ticks) {
    line("set {}range [{:.16e}:{:.16e}]", name, axis.range.lo, axis.range.hi);
    if (axis.is_logarithmic) line("set logscale {}", name);
    std::vector<std::string> marks;
    for (const Tick& tick : ticks) {
      const std::string text = !tick.power     ? tick.text
                               : for_terminal_ ? fmt::format("1e{}", *tick.power)
                                               : fmt::format("{}^{{{}}}", tick.text, *tick.power);
      marks.push_back(fmt::format("'{}' {:.16e}", axis.has_numbers ? text : "", tick.at));
    }
    line("set {}tics {}", name, marks.empty() ? "autofreq" : "(" + joined(marks) + ")");
  }

  void place(const Panel& panel, const Frame& frame) {
    if (for_terminal_) {
      return line("set key noenhanced reverse Left {}",
                  panel.key == KeyPlace::below ? "samplen 2 below"
                                               : "samplen 1 outside right top vertical");
    }
    const Key& key = frame.key;
    line(
        "set key noenhanced reverse Left samplen 2 width 1 at screen {:.4f}, screen {:.4f} left "
        "top vertical maxrows {} font ',{:.1f}'",
        key.left, key.top, std::max<std::size_t>(key.rows, 1), font_points * key.text_scale);
    line("set lmargin at screen {:.4f}; set rmargin at screen {:.4f}", frame.across.lo,
         frame.across.hi);
    line("set bmargin at screen {:.4f}; set tmargin at screen {:.4f}", frame.up.lo, frame.up.hi);
  }

  bool for_terminal_;
  std::string data_, text_;
  std::size_t blocks_ = 0;
};

}  // namespace

std::string gnuplot_script(const Picture& picture) {
  ScriptWriter writer(picture);
  const std::vector<Frame> frames = arrange(picture);
  for (std::size_t i = 0; i < frames.size(); ++i) writer.add(picture.panels()[i], frames[i]);
  return writer.text();
}

}  // namespace nadir
