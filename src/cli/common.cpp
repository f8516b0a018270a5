#include "cli/common.hpp"

#include <filesystem>

#include "base/refuse.hpp"
#include "base/text.hpp"

#include "batch/data_file.hpp"
#include "batch/formula_file.hpp"
#include "batch/stream.hpp"

namespace nadir {

namespace {

void mention_ignored_rounding(const Style& style) {
  if (style.is_json() && !style.quiet && (style.digits || style.places)) {
    tell(fmt::format("--{} has no effect on JSON, which has every digit",
                     style.places ? "places" : "digits"));
  } else if (style.digits && style.places) {
    tell("--digits has no effect beside --places");
  } else if (style.digits && !style.is_tabular() && !style.quiet) {
    tell("--digits is for tables, and CSV has every digit; --places rounds it");
  }
}

std::string_view output_path(const Request& request) {
  const std::string_view path = request.output;
  std::error_code missing_file;
  for (const std::string& written : {request.output, request.plot.value_or("")}) {
    if (std::filesystem::equivalent(request.problem.cache.value_or(""), written, missing_file))
      refuse("--cache and the output are the same file; give each its own");
    if (std::filesystem::equivalent(request.formula_file.value_or(""), written, missing_file))
      refuse("the output would overwrite the formula in {}; write to another file",
             printable(written));
    if (std::filesystem::equivalent(request.data.value_or(""), written, missing_file))
      refuse("the output would overwrite the data, {}; write to another file", printable(written));
    if (const auto& input = request.problem.input_template;
        input && std::filesystem::equivalent(input->path, written, missing_file))
      refuse("the output would overwrite the template, {}; write to another file",
             printable(written));
  }
  const std::string command = request.problem.exec.value_or("");
  for (const std::string_view word : split(command, ' ')) {
    std::error_code missing;
    if (std::filesystem::equivalent(word, path, missing) &&
        std::filesystem::is_regular_file(path, missing)) {
      refuse("the output would overwrite {}, which the command uses; write to another file",
             printable(word));
    }
  }
  return path;
}

/// What to do with a word that follows the formula.
std::string remedy_for_stray(const std::string& word, const Invocation& invocation) {
  const auto is_given = [&invocation](std::string_view name) {
    return std::ranges::count(invocation.options, find_option(name), &Given::option) > 0;
  };
  if (is_given("subject-to") && word.find_first_of("<>=") != std::string::npos)
    return "give each constraint its own --subject-to";
  if (invocation.command == Command::fit && !is_given("data") && invocation.operands.size() == 2)
    return fmt::format("give the file as --data {}", printable(word));
  return "put the formula in quotes, and join an option's values with a comma, as in --in 0,1";
}

}  // namespace

Destination::Destination(Request& request, const TableReader* table)
    : output(output_path(request)) {
  if (request.plot == "-" && request.style.format != Format::table && request.output.empty()) {
    refuse("--plot - would spoil the data on stdout; send that to a file with -o");
  }
  request.style.colour = output.wants_colour();
  mention_ignored_rounding(request.style);
  if (request.plot) canvas.emplace(*request.plot);
  if (canvas && request.plot != "-" && output.is_same_file(canvas->output().descriptor())) {
    refuse("--plot and the output are the same file; give each its own");
  }
  if (table != nullptr) protect_input(*table, output);
  if (table != nullptr && canvas) protect_input(*table, canvas->output());
}

Request read_with_formula(const Invocation& invocation) {
  const std::vector<std::string>& operands = invocation.operands;
  if (operands.size() > 1 &&
      !(invocation.command == Command::root && std::ranges::all_of(operands, has_a_letter))) {
    refuse("'{}' and '{}' cannot both be the formula: {}", printable(operands[0]),
           printable(operands[1]), remedy_for_stray(operands[1], invocation));
  }
  Request request = read_request(invocation.command, invocation.options);
  if (!operands.empty()) request.problem.formula = joined(operands, "; ");
  if (request.formula_file) read_formula_file(request);
  if (invocation.command == Command::fit && request.problem.formula) {
    std::string& model = *request.problem.formula;
    std::ranges::replace(model, '~', '=');  // as R writes it
  }
  if (request.where && !request.data) refuse("--where picks rows of --data FILE, which is missing");
  if (request.files.skips_bad_rows && !request.data)
    tell("--skip-bad-rows is for --data; a bad row of --params is reported in its place");
  if (request.data) {
    if (!request.problem.formula && invocation.command == Command::fit) return request;
    if (!request.problem.formula)
      refuse("--data needs a formula, with its columns inside sum(...)");
    Names notes;
    request.problem.data = read_data(request, notes);
    tell(notes);
  }
  return request;
}

std::string only_operand(const Invocation& invocation, std::string_view otherwise) {
  if (invocation.operands.size() > 1) {
    refuse("{} takes one argument, so '{}' is one too many", name_of(invocation.command),
           printable(invocation.operands[1]));
  }
  return invocation.operands.empty() ? std::string(otherwise) : invocation.operands[0];
}

}  // namespace nadir
