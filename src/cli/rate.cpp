#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/sequence.hpp"
#include "batch/stream.hpp"
#include "cli/common.hpp"
#include "job/computed.hpp"
#include "job/kind.hpp"
#include "report/json.hpp"

namespace nadir {
namespace {

constexpr std::string_view no_rate =
    "too few of the numbers show steady convergence: it takes three shrinking steps above "
    "rounding; give more, or --solution";

std::string rate_text(const std::optional<Convergence>& rate, std::int64_t count,
                      const Style& style) {
  const Status status = rate ? Status::converged : Status::incomplete;
  const Cell order = rate ? Cell(rate->order) : Cell();
  const Cell constant = rate ? Cell(rate->constant) : Cell();
  const Cell kind = rate ? Cell(rate->kind()) : Cell();
  if (style.quiet) return rate ? styled(rate->order, style) + "\n" : "";
  if (style.format == Format::json) {
    Fields result = {
        {"command", name_of(Command::rate)}, {"ok", rate.has_value()}, {"status", name_of(status)}};
    if (!rate) result.push_back({"message", no_rate});
    return json_document(result + Fields{{"count", count},
                                         {"order", order},
                                         {"constant", constant},
                                         {"kind", kind},
                                         convergence_field(rate)});
  }
  if (style.format == Format::table && style.columns.empty()) {
    Listing lines(style);
    lines.add("numbers", std::to_string(count));
    rate ? lines.add("convergence", rate_in_words(*rate)) : lines.add_status(status, no_rate);
    return lines.text();
  }
  return render({{"order"}, {"constant"}, {"kind", Look::text}, {"count", Look::count}},
                std::vector<Row>(1, {order, constant, kind, count}), style);
}

}  // namespace

ExitCode rate_command(Invocation& invocation) {
  Request request = read_request(invocation.command, invocation.options);
  const Style& style = request.style;
  std::optional<double> limit;
  SolveOptions options = request.problem.options;
  ComputedOptions(request.problem, {}).apply(options, {}, ComputedOptions::Which::constant);
  if (request.files.holds_errors && !options.solution.empty())
    refuse("errors need no --solution; give one or the other");
  if (options.solution.size() > 1)
    refuse("--solution takes one number here; for a decimal comma write a point");
  if (request.files.holds_errors) limit = 0;
  if (!options.solution.empty()) limit = options.solution[0];
  TableReader table = open_table(request.files, only_operand(invocation, "-"), {});
  Destination destination(request, &table);
  std::string_view column = request.files.column;
  for (const std::string& name : table.columns()) {
    if (column.empty() && request.files.holds_errors &&
        has({"error", "errors", "err", "e"}, lower_case(name)))
      column = name;
  }
  const Sequence sequence = read_sequence(table, column);
  tell(table.notes(sequence.conversions));
  note(request, fmt::format("read {} numbers with up to {} digits", sequence.values.size(),
                            sequence.digits));
  const std::optional<Convergence> rate = rate_of(sequence, limit);
  destination.output.write(rate_text(rate, std::ssize(sequence.values), style));
  destination.output.finish();
  if (!rate) tell(no_rate);
  return rate ? answered : no_answer;
}

}  // namespace nadir
