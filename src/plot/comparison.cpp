// Several methods on one problem: how their errors fall and, in two variables, their paths.
#include "plot/contours.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

using Runs = std::vector<std::unique_ptr<Recorder>>;

/// The least error so far, against the evaluations so far.
Series errors_of_run(const Recorder& run, const Vector& reference) {
  const double floor = eps / 4 * std::max(length(reference), 1e-3);  // where an error of 0 is drawn
  Series errors;
  double least = 1e20;
  const auto add = [&](const Evaluations& counts, const Vector& x) {
    least = std::fmin(least, std::max(length(moved(x, -1, reference)), floor));
    errors.push_back({static_cast<double>(std::max<std::int64_t>(total(counts), 1)), least});
  };
  for (const ScalarRow& row : run.scalar) add(row.evaluations, {row.x});
  for (const LineRow& row : run.line) add(row.evaluations, {row.step});
  for (const Recorder::DescentStep& step : run.descent) add(step.evaluations, step.x);
  return errors;
}

Pen pen_of(std::size_t method, std::size_t points) {
  Pen pen = pen::nth(method);
  pen.mark_every = 1 + points / 40;
  pen.letter = static_cast<char>('a' + method % 26);
  return pen;
}

void draw_paths(Picture& picture, const Job& job, const Vector& reference, const Runs& runs) {
  std::vector<Series> paths;
  Series shown = {job.options().from};
  if (!reference.empty()) shown.push_back(reference);
  // A method that runs far off must not shrink the others to a dot.
  const double reach = reference.empty() ? infinity : 2 * length(moved(reference, -1, shown[0]));
  for (const auto& run : runs) {
    Series& path = paths.emplace_back();
    for (const Recorder::DescentStep& step : run->descent) {
      path.push_back(step.x);
      if (length(moved(step.x, -1, shown[0])) <= reach) shown.push_back(step.x);
    }
  }
  constexpr Range panel{0.085, 0.44};
  picture.panel(panel, page::beside_key);
  draw_map(picture, job, shown, panel);
  for (std::size_t i = 0; i < paths.size(); ++i) picture.draw(paths[i], pen_of(i, paths[i].size()));
}

}  // namespace

void draw_comparison(Picture& picture, const Comparison& comparison,
                     std::span<const Outcome> outcomes, const Runs& runs) {
  const Job& job = comparison.job();
  const Vector reference = comparison.reference(outcomes);
  const PreciseAnswer* precise = Comparison::precise_reference(outcomes, reference);
  const bool has_map = job.kind().figure() == Figure::path && job.variables().size() == 2 &&
                       !picture.is_for_terminal();
  if (has_map) draw_paths(picture, job, reference, runs);

  const int digits = job.options().digits.value_or(0);
  std::vector<Series> lines;
  std::vector<const Series*> all;
  Vector ends;
  lines.reserve(runs.size());
  for (std::size_t i = 0; i < runs.size() && !reference.empty(); ++i) {
    all.push_back(&lines.emplace_back(precise != nullptr
                                          ? correct_digits(*runs[i], precise->x, digits)
                                          : errors_of_run(*runs[i], reference)));
    if (!lines.back().empty()) ends.push_back(lines.back().back()[0]);
  }
  std::ranges::sort(ends);
  if (ends.empty()) ends = {1};
  picture.panel({has_map ? 0.53 : page::full.lo, 0.8}, page::beside_key).key = KeyPlace::right;
  draw_heading(picture, job, "methods compared");
  if (precise != nullptr) {
    // On these axes a method of order r is a line of slope log r.
    picture.axes("iteration k", picture.is_for_terminal() ? "digits" : "correct digits");
    picture.x_range({0, std::min(ends.back(), 2.5 * ends[ends.size() / 2]) + 1});
    set_digits_axis(picture, digits);
  } else {
    // Counts differ tenfold, and a log axis gives the quick methods their share of the frame.
    picture.axes("evaluations of f, f′ and f″",
                 picture.is_for_terminal() ? "error" : "least error so far");
    picture.x_range({std::max(0.9, ends.front() / 4), 1.1 * ends.back() + 1});
    picture.log_y_for(all);
    picture.current().x.is_logarithmic = true;
  }
  for (std::size_t i = 0; i < lines.size(); ++i)
    picture.draw(lines[i], pen_of(i, precise != nullptr ? 0 : lines[i].size()),
                 comparison.contestants()[i].name);
}

}  // namespace nadir
