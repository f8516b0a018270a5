// A descent: contours and the path in two variables, and the convergence in any number.
#include "plot/contours.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

void draw_path(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows) {
  constexpr std::size_t most_numbered = 5;
  Stepped path;
  Stepped numbered;
  for (std::size_t i = 0; i < rows.descent.size(); ++i) {
    const Vector& x = rows.descent[i].x;
    path.add(i, {x});
    if (i < most_numbered) numbered.add(i, {{x[0], x[1], static_cast<double>(i)}});
  }
  const auto [across, up] = draw_map(picture, job, path.points, page::left);
  picture.draw_growing(path, pen::marked_line(ink::point), "path");
  if (result.verdict.ok()) draw_answer(picture, result.x());
  draw_numbers(picture, numbered, across, up);
}

void draw_progress(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows) {
  const bool is_root = job.options().goal == Goal::root;
  Stepped gradients;
  Stepped gaps;
  for (std::size_t i = 0; i < rows.descent.size(); ++i) {
    const Recorder::DescentStep& step = rows.descent[i];
    const double size = step.violation.value_or(step.gradient_norm);
    const double gap = is_root ? step.fx : std::abs(step.fx - result.fx);
    if (size > 0) gradients.add(i, {{static_cast<double>(i), size}});
    if (gap > 0) gaps.add(i, {{static_cast<double>(i), gap}});
  }
  const bool is_crowded = rows.descent.size() > 100;
  picture.count_iterations(static_cast<double>(rows.descent.size()) - 1);
  picture.log_y_for({&gradients.points, &gaps.points});
  picture.draw_growing(gaps, pen::marked_line(ink::point, is_crowded ? Mark::none : Mark::dot),
                       is_root ? "|residual|" : "|f − final f|");
  picture.draw_growing(
      gradients, pen::marked_line(ink::curve, is_crowded ? Mark::none : Mark::square),
      !rows.descent.empty() && rows.descent.back().violation ? "violation" : "|gradient|");
}

}  // namespace

void draw_descent(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows) {
  const bool is_root = job.options().goal == Goal::root;
  const bool has_map = job.variables().size() == 2;
  picture.panel(has_map ? page::left : page::full, page::tall);
  draw_heading(picture, job,
               outcome_words(result, is_root ? fmt::format("residual {:.2g}", result.fx)
                                             : fmt::format("f = {:.8g}", result.fx)));
  if (has_map) {
    draw_path(picture, job, result, rows);
    if (picture.is_for_terminal()) return;
    picture.panel(page::right, page::tall);
  }
  draw_progress(picture, job, result, rows);
}

}  // namespace nadir
