#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/common.hpp"
#include "plot/figures.hpp"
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

}  // namespace

ExitCode compare_command(Invocation& invocation) {
  take_compared_command(invocation);
  Request request = read_with_formula(invocation);
  Comparison comparison(request.problem);
  Destination destination(request);
  ComparisonPrinter printer(comparison, request.style, destination.output);
  std::vector<Outcome> outcomes;
  std::vector<std::unique_ptr<Recorder>> runs;
  for (const Contestant& contestant : comparison.contestants()) {
    note(request, "running " + contestant.name);
    Observer* observer = printer.begin(contestant);
    if (destination.canvas)
      observer = runs.emplace_back(std::make_unique<Recorder>(observer)).get();
    outcomes.push_back(comparison.job_for(contestant).run(observer, Labels::with, &request.style));
  }
  const bool ok =
      !interrupt_requested && std::any_of(outcomes.begin(), outcomes.end(),
                                          [](const Outcome& one) { return one.verdict.is_done(); });
  printer.finish(outcomes, ok);
  destination.output.finish();
  if (!ok) {
    tell(interrupt_requested
             ? "interrupted"
             : fmt::format("no method found an answer; {} says: {}",
                           comparison.contestants()[0].name, outcomes[0].message()));
  }
  const Vector best = comparison.reference(outcomes);
  const auto is_elsewhere = [&](const Outcome& one) {
    const double distance = length(moved(one.answer(), -1, best));
    return one.verdict.ok() &&
           distance > 1e-2 * (1 + length(best)) +
                          2 * comparison.job().options().tolerance.at(length(best));
  };
  if (!best.empty() && comparison.job().kind().traits.seeks_a_point &&
      std::any_of(outcomes.begin(), outcomes.end(), is_elsewhere)) {
    tell("the methods found different solutions, and error is the distance to the best of them");
  }
  if (destination.canvas) {
    Picture picture = destination.canvas->new_picture();
    draw_comparison(picture, comparison, outcomes, runs);
    destination.canvas->draw(picture);
  }
  return ok ? answered : no_answer;
}

}  // namespace nadir
