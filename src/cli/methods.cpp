#include "solve/methods.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/common.hpp"
#include "report/json.hpp"

namespace nadir {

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
    refuse("methods takes min, max, root, line or descent, not '{}'", printable(family));
  const Style& style = request.style;
  Destination destination(request);
  const std::string table = render({{"for", Look::text},
                                    {"method", Look::text},
                                    {"needs", Look::text},
                                    {"order", Look::brief},
                                    {"step", Look::text}},
                                   rows, style);
  destination.output.write(style.format != Format::json
                               ? table
                               : JsonObject()
                                     .add("command", name_of(Command::methods))
                                     .add("ok", true)
                                     .add_json("methods", table)
                                     .document());
  destination.output.finish();
  return answered;
}

}  // namespace nadir
