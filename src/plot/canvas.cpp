#include "plot/canvas.hpp"

#include <sys/ioctl.h>

#include <cstdlib>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "exec/process.hpp"
#include "plot/gnuplot.hpp"
#include "plot/web_page.hpp"

namespace nadir {
namespace {

bool has_gnuplot() {
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path != nullptr ? path : "/usr/bin", ':')) {
    if (access((std::string(folder) + "/gnuplot").c_str(), X_OK) == 0) return true;
  }
  return false;
}

}  // namespace

Canvas::Kind Canvas::kind_of(std::string_view path) {
  const std::string name = lower_case(path);
  if (name.ends_with(".gp")) return Kind::script;
  if (name.ends_with(".html") || name.ends_with(".htm")) return Kind::page;
  const bool known =
      name == "-" || name.ends_with(".svg") || name.ends_with(".png") || name.ends_with(".pdf");
  if (!known)
    refuse(
        "--plot takes a file that ends in .svg, .png, .pdf, .html or .gp, or - for the terminal, "
        "not '{}'",
        printable(path));
  if (!has_gnuplot()) {
    refuse(
        "--plot needs gnuplot: install it with 'apt install gnuplot-nox' or from gnuplot.info, or "
        "write a page with --plot FILE.html");
  }
  return name == "-"              ? Kind::terminal
         : name.ends_with(".svg") ? Kind::svg
         : name.ends_with(".png") ? Kind::png
                                  : Kind::pdf;
}

Canvas::Canvas(std::string_view path) : kind_(kind_of(path)), output_(path) {}

std::string Canvas::terminal() const {
  switch (kind_) {
    case Kind::svg: return "svg size 1200,675 dynamic font 'sans-serif,16' background rgb 'white'";
    case Kind::png: return "pngcairo size 1600,900 font 'sans,16' linewidth 1.4 pointscale 1.4";
    case Kind::pdf: return "pdfcairo size 12in,6.75in font 'sans,16'";
    default: break;
  }
  winsize window{};
  const int columns =
      ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col >= 40 ? window.ws_col : 100;
  return fmt::format("dumb size {},30 nofeed noenhanced {}", std::min(columns, 100) - 1,
                     output_.wants_colour() ? "ansi256" : "mono");
}

Picture Canvas::new_picture() const {
  if (is_page()) return Picture(Medium::page);
  return Picture(kind_ == Kind::terminal ? Medium::terminal : Medium::still);
}

void Canvas::draw(const Picture& picture) {
  if (is_page()) {
    output_.write(web_page(picture));
    return output_.finish();
  }
  if (kind_ == Kind::script) {
    output_.write(
        "# Show this with: gnuplot -p FILE\n# or save it with: gnuplot -e \"set term svg size "
        "1200,675\" FILE > plot.svg\n");
    output_.write(gnuplot_script(picture));
    return output_.finish();
  }
  interrupt_requested = false;  // a run that was interrupted still gets its picture
  const Finished gnuplot =
      run_process({"gnuplot", "--default-settings", "/dev/stdin"},
                  "set terminal " + terminal() + "\n" + gnuplot_script(picture));
  if (gnuplot.how != Finished::How::exited || gnuplot.code != 0 || gnuplot.output.empty()) {
    throw OutputError("gnuplot could not draw the plot: " +
                      printable(trimmed(gnuplot.errors), 400));
  }
  output_.write(gnuplot.output);
  if (kind_ == Kind::terminal) output_.write("\n");
  output_.finish();
}

}  // namespace nadir
