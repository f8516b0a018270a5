#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/grid.hpp"
#include "cli/common.hpp"
#include "plot/comparison.hpp"
#include "report/comparison.hpp"

namespace nadir {
namespace {

/// Makes the invocation one for the command that is compared.
void take_compared_command(Invocation& invocation) {
  const std::optional<Command> command =
      invocation.operands.empty() ? std::nullopt : find_problem_command(invocation.operands[0]);
  if (!command || !find_option("method")->suits(*command)) {
    refuse(
        "compare is followed by min, max, root or line, as in: nadir compare root \"x^2-2\" --in "
        "0,2");
  }
  for (const auto& [option, text] : invocation.options) {
    if (option->describes_problem() && !option->suits(*command))
      refuse("{} has no use for --{}", name_of(*command), option->name);
  }
  invocation.command = *command;
  invocation.operands.erase(invocation.operands.begin());
}

void explain_errors(const Comparison& comparison) {
  if (comparison.has_several_solutions())
    tell("the runs reached different solutions, and each error is the distance from the run's own");
  const auto is_from_a_run = [](const Contestant& one) {
    return one.reference.source == Reference::Source::best_run;
  };
  if (std::ranges::any_of(comparison.contestants(), is_from_a_run)) {
    tell(fmt::format(
        "{}, so error is the distance from the best answer near it, whose own error is unknown; "
        "--solution gives true errors",
        comparison.job().external() != nullptr ? "a command's solution cannot be refined"
                                               : "a run's solution could not be refined"));
  }
}

}  // namespace

ExitCode compare_command(Invocation& invocation) {
  take_compared_command(invocation);
  Request request = read_with_formula(invocation);
  const Grid grid(request.rows.sweeps);
  if (request.problem.formula || request.problem.exec) grid.require_use_in(request.problem);
  Comparison comparison(request.problem, grid.names(), grid.all_points());
  Destination destination(request);
  ComparisonPrinter printer(comparison, request.style, destination.output);
  const std::vector<Contestant>& contestants = comparison.contestants();
  const bool records = destination.canvas && draws_iterates(comparison);
  Recordings runs;
  for (std::size_t i = 0; i < contestants.size(); ++i) {
    note(request, "running " + comparison.label(contestants[i]));
    Observer* observer = printer.begin(contestants[i]);
    if (records) observer = runs.emplace_back(std::make_unique<Recorder>(observer)).get();
    comparison.run(i, observer, request.style);
  }
  comparison.settle_references();
  const bool ok =
      !interrupt_requested && std::ranges::any_of(contestants, [](const Contestant& one) {
        return one.outcome.verdict.is_done();
      });
  printer.finish(ok);
  destination.output.finish();
  if (!ok) {
    tell(interrupt_requested
             ? "interrupted"
             : fmt::format("no method found an answer; {} says: {}",
                           comparison.label(contestants[0]), contestants[0].outcome.message()));
  }
  if (!request.style.quiet) explain_errors(comparison);
  if (destination.canvas) {
    Picture picture = destination.canvas->new_picture();
    draw_comparison(picture, comparison, runs);
    destination.canvas->draw(picture);
  }
  return ok ? answered : no_answer;
}

}  // namespace nadir
