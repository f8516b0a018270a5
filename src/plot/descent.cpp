// A descent: contours and the path in two variables, and the convergence in any number.
#include "plot/contours.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

void draw_path(Script& script, const Job& job, const Outcome& result, const Recorder& rows) {
  Series path;
  for (const Recorder::DescentStep& step : rows.descent)
    path.push_back({step.x[0], step.x[1], static_cast<double>(path.size())});
  const auto [across, up] = draw_map(script, job, path, page::left);
  script.draw(path, fmt::format("using 1:2 with linespoints pt 7 ps 0.8 lw 2 {}", ink::point),
              "path");
  if (result.verdict.ok()) draw_answer(script, result.x());
  path.resize(std::min<std::size_t>(path.size(), 5));
  draw_numbers(script, path, across, up);
  script.finish_panel();
}

void draw_progress(Script& script, const Job& job, const Outcome& result, const Recorder& rows) {
  const bool is_root = job.options().goal == Goal::root;
  Series gradients;
  Series gaps;
  for (std::size_t i = 0; i < rows.descent.size(); ++i) {
    const Recorder::DescentStep& step = rows.descent[i];
    const double size = step.violation.value_or(step.gradient_norm);
    const double gap = is_root ? step.fx : std::abs(step.fx - result.fx);
    if (size > 0) gradients.push_back({static_cast<double>(i), size});
    if (gap > 0) gaps.push_back({static_cast<double>(i), gap});
  }
  const std::string_view marks = rows.descent.size() > 100 ? "lines" : "linespoints ps 0.8";
  script.axes("iteration k", "");
  script.x_range({0, std::max(1.0, static_cast<double>(rows.descent.size()) - 1)});
  if (rows.descent.size() < 8) script.line("set xtics 1");
  script.log_y_for({&gradients, &gaps});
  script.draw(gaps,
              fmt::format("with {} lw 2 {}{}", marks, ink::point, marks == "lines" ? "" : " pt 7"),
              is_root ? "|residual|" : "|f − final f|");
  script.draw(gradients,
              fmt::format("with {} lw 2 {}{}", marks, ink::curve, marks == "lines" ? "" : " pt 5"),
              !rows.descent.empty() && rows.descent.back().violation ? "violation" : "|gradient|");
  script.finish_panel();
}

}  // namespace

void draw_descent(Script& script, const Job& job, const Outcome& result, const Recorder& rows) {
  const bool is_root = job.options().goal == Goal::root;
  const bool has_map = job.variables().size() == 2;
  script.panel(has_map ? page::left : page::full, page::tall);
  draw_heading(script, job,
               outcome_words(result, is_root ? fmt::format("residual {:.2g}", result.fx)
                                             : fmt::format("f = {:.8g}", result.fx)));
  if (has_map) {
    draw_path(script, job, result, rows);
    if (script.is_for_terminal()) return;
    script.panel(page::right, page::tall);
  }
  draw_progress(script, job, result, rows);
}

}  // namespace nadir
