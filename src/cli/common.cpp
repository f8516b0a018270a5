#include "cli/common.hpp"

#include <filesystem>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/stream.hpp"

namespace nadir {

namespace {

std::string_view output_path(const Request& request) {
  const std::string_view path = request.text(Key::output);
  for (const std::string_view word : split(request.text(Key::exec), ' ')) {
    std::error_code missing;
    if (std::filesystem::equivalent(word, path, missing) &&
        std::filesystem::is_regular_file(path, missing)) {
      refuse("the output would overwrite {}, which the command uses; write to another file",
             printable(word));
    }
  }
  return path;
}

}  // namespace

Destination::Destination(const Request& request, Style& style, const TableReader* table)
    : output(output_path(request)) {
  if (request.text(Key::plot) == "-" && style.format != Format::table &&
      !request.has(Key::output)) {
    refuse("--plot - would spoil the data on stdout; send that to a file with -o");
  }
  style.colour = output.wants_colour();
  if (request.has(Key::plot)) canvas.emplace(request.text(Key::plot));
  if (canvas && request.text(Key::plot) != "-" &&
      output.is_same_file(canvas->output().descriptor())) {
    refuse("--plot and the output are the same file; give each its own");
  }
  if (table != nullptr) protect_input(*table, output);
  if (table != nullptr && canvas) protect_input(*table, canvas->output());
}

void take_formula(Invocation& invocation) {
  const std::vector<std::string>& operands = invocation.operands;
  if (operands.size() > 1) {
    refuse(
        "'{}' and '{}' cannot both be the formula: put the formula in quotes, and join an option's "
        "values with a comma, as in --in 0,1",
        printable(operands[0]), printable(operands[1]));
  }
  if (!operands.empty()) invocation.request.formula = operands[0];
}

std::string only_operand(const Invocation& invocation, std::string_view otherwise) {
  if (invocation.operands.size() > 1) {
    refuse("{} takes one argument, so '{}' is one too many", name_of(invocation.request.command),
           printable(invocation.operands[1]));
  }
  return invocation.operands.empty() ? std::string(otherwise) : invocation.operands[0];
}

}  // namespace nadir
