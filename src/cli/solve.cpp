// min, max, root, stationary, check, line, eval and fit: once, or as a sweep.
#include "base/text.hpp"
#include "batch/sweep.hpp"
#include "cli/common.hpp"
#include "job/advice.hpp"
#include "plot/figures.hpp"
#include "plot/step_printer.hpp"
#include "report/printer.hpp"
#include "report/residuals.hpp"
#include "result/deadline.hpp"

namespace nadir {
namespace {

void note_problem(const Request& request, const Job& job) {
  tell(ignored_options(request, job));
  tell(ambiguous_names(job));
  const SolveOptions& options = job.options();
  note(request,
       fmt::format("variables: {}; method: {}", joined(job.variables()), job.kind().method_name()));
  note(request,
       fmt::format("interval: [{}, {}]; xtol: {}; rtol: {}", options.domain.lo, options.domain.hi,
                   options.tolerance.absolute, options.tolerance.relative));
}

ExitCode sweep(Request& request) {
  Sweep rows(request);
  Destination destination(request, rows.table());
  note_problem(request, rows.job());
  std::vector<SweepPoint> points;
  const bool ok = rows.run(destination.output, destination.canvas ? &points : nullptr);
  destination.output.finish();
  if (destination.canvas) {
    Picture picture = destination.canvas->new_picture();
    draw_sweep(picture, rows.job(), rows.point_names(),
               rows.keeps_values() ? "f" : rows.job().variables()[0], points);
    destination.canvas->draw(picture);
  }
  return ok ? answered : no_answer;
}

}  // namespace

ExitCode solve_command(Invocation& invocation) {
  Request request = read_with_formula(invocation);
  if (!request.rows.sweeps.empty() || request.rows.params) return sweep(request);

  if (request.problem.exec) request.problem.options.jobs = request.rows.jobs.value_or(1);
  Job job(request.problem);
  const std::optional<Figure> figure =
      request.plot ? std::optional(job.kind().figure()) : std::nullopt;
  Destination destination(request);
  Style result_style = request.style;
  if (request.style.residuals) result_style.columns.clear();
  Printer printer(job, result_style, destination.output);
  std::optional<ResidualPrinter> residuals;
  if (request.style.residuals) residuals.emplace(job, request.style);
  Observer* const observer = residuals ? nullptr : &printer;
  std::optional<StepPrinter> steps;
  if (figure && destination.canvas->is_page() && has_steps(*figure))
    steps.emplace(job, request.style);
  Recorder recorder(observer, steps ? &*steps : nullptr);
  note_problem(request, job);
  // The search for advice shares the time of the run. The picture does not.
  std::optional<Deadline> deadline(std::in_place, job.options().budget.seconds);
  const Outcome& outcome = job.run(figure ? &recorder : observer, Labels::with, &request.style);
  note(request,
       fmt::format("{} after {} iterations and {} values of f", name_of(outcome.verdict.status()),
                   outcome.iterations, outcome.evaluations.f));
  residuals ? residuals->print(outcome, destination.output) : printer.finish(outcome);
  destination.output.finish();
  const bool is_on_screen = printer.shows_message(outcome) && destination.output.is_terminal() &&
                            isatty(STDERR_FILENO) != 0;
  if (!outcome.verdict.is_done() && !is_on_screen)
    tell(fmt::format("{}: {}", name_of(outcome.verdict.status()), outcome.message()));
  tell(advice_on(job, outcome));
  deadline.reset();
  if (figure && destination.canvas) {
    Picture picture = destination.canvas->new_picture();
    draw_run(picture, *figure, job, outcome, recorder);
    if (steps) picture.table = std::move(steps->table);
    destination.canvas->draw(picture);
  }
  return outcome.verdict.is_done() ? answered : no_answer;
}

}  // namespace nadir
