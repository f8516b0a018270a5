// min, max, root, stationary, check, line, eval and fit: once, or as a sweep.
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/sweep.hpp"
#include "cli/common.hpp"
#include "job/advice.hpp"
#include "plot/figures.hpp"
#include "report/fit_report.hpp"
#include "report/printer.hpp"

namespace nadir {
namespace {

void note_problem(const Request& request, const Job& job) {
  for (const std::string& warning : ignored_options(request, job)) tell(warning);
  for (const std::string& warning : doubtful_names(job)) tell(warning);
  const SolveOptions& options = job.options();
  note(request,
       fmt::format("variables: {}; method: {}", joined(job.variables()), job.method_name()));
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
    Script script = destination.canvas->new_script();
    draw_sweep(script, rows.job(), rows.point_names(), points);
    destination.canvas->draw(script);
  }
  return ok ? answered : no_answer;
}

void add_warnings(Job& job, const Outcome& outcome) {
  for (const std::string& advice : advice_on(job, outcome)) tell(advice);
  if (const auto* values = std::get_if<EvalOutcome>(&outcome);
      values != nullptr && values->undefined > 0) {
    tell("f is undefined at " + counted(static_cast<std::size_t>(values->undefined), "point"));
  }
}

}  // namespace

ExitCode solve_command(Invocation& invocation) {
  Request request = read_with_formula(invocation);
  if (!request.rows.sweeps.empty() || request.rows.params) return sweep(request);

  Job job(request.problem);
  if (request.plot && job.task() == Task::eval && job.variables().size() > 2) {
    refuse("--plot draws eval in one or two variables; give the others values with --set");
  }
  if (request.plot && job.is_over_a_box() && job.variables().size() != 2)
    refuse("--plot draws a proof in one or two variables");
  Destination destination(request);
  Style result_style = request.style;
  if (request.style.residuals) result_style.columns.clear();
  Printer printer(job, result_style, destination.output);
  std::optional<ResidualPrinter> residuals;
  if (request.style.residuals) residuals.emplace(job, request.style);
  Observer* const observer = residuals ? nullptr : &printer;
  Recorder recorder(observer);
  note_problem(request, job);
  const Outcome outcome = job.run(destination.canvas ? &recorder : observer);
  const Summary& summary = summary_of(outcome);
  note(request,
       fmt::format("{} after {} iterations and {} values of f", name_of(summary.verdict.status()),
                   summary.iterations, summary.evaluations.f));
  residuals ? residuals->print(outcome, destination.output) : printer.finish(outcome);
  destination.output.finish();
  const bool is_on_screen =
      printer.shows_message() && destination.output.is_terminal() && isatty(STDERR_FILENO) != 0;
  if (!summary.verdict.is_done() && !is_on_screen)
    tell(fmt::format("{}: {}", name_of(summary.verdict.status()), summary.message(job.voice())));
  add_warnings(job, outcome);
  if (destination.canvas) {
    Script script = destination.canvas->new_script();
    draw_run(script, job, outcome, recorder);
    destination.canvas->draw(script);
  }
  return summary.verdict.is_done() ? answered : no_answer;
}

}  // namespace nadir
