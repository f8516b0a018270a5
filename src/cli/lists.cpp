// The lists of methods and of functions.
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/common.hpp"
#include "formula/read/vocabulary.hpp"
#include "report/json.hpp"
#include "solve/methods.hpp"

namespace nadir {
namespace {

ExitCode print_list(Request& request, const Columns& columns, const std::vector<Row>& rows) {
  const std::string_view name = name_of(request.problem.command);
  Destination destination(request);
  const std::string table = render(columns, rows, request.style);
  destination.output.write(
      request.style.format != Format::json
          ? table
          : json_document({{"command", name}, {"ok", true}, {name, as_json(table)}}));
  destination.output.finish();
  return answered;
}

}  // namespace

ExitCode methods_command(Invocation& invocation) {
  Request request = read_request(invocation.command, invocation.options);
  std::string family = lower_case(only_operand(invocation, ""));
  if (family == "max") family = "min";
  std::vector<Row> rows;
  for (const Method& method : all_methods()) {
    if (!family.empty() && name_of(method.family) != family) continue;
    rows.push_back({name_of(method.family), method.name, method.needs(),
                    optional_cell(method.order), method.summary});
  }
  if (rows.empty())
    refuse("methods takes min, max, root, line, descent, system, constrained or fit, not '{}'",
           printable(family));
  return print_list(request,
                    {{"for", Look::text},
                     {"method", Look::text},
                     {"needs", Look::text},
                     {"order", Look::brief},
                     {"step", Look::text}},
                    rows);
}

ExitCode functions_command(Invocation& invocation) {
  Request request = read_request(invocation.command, invocation.options);
  if (!invocation.operands.empty()) refuse("functions takes no argument");
  std::vector<Row> rows;
  for (const NamedFunction& function : named_functions()) {
    const std::size_t colon = function.usage.find(':');
    const std::string_view meaning = colon == std::string_view::npos
                                         ? function.definition
                                         : trimmed(function.usage.substr(colon + 1));
    std::string others(trimmed(function.spellings.substr(function.name().size())));
    constexpr std::size_t room_for_others = 27;
    if (request.style.format == Format::table && others.size() > room_for_others)
      others.erase(others.rfind(' ', room_for_others));
    rows.push_back({usage_of(function), meaning, others});
  }
  return print_list(
      request, {{"function", Look::text}, {"meaning", Look::text}, {"also", Look::text}}, rows);
}

}  // namespace nadir
