#include "job/command.hpp"

#include <array>

#include "base/text.hpp"

namespace nadir {

std::string_view name_of(Command command) {
  switch (command) {
    case Command::min: return "min";
    case Command::max: return "max";
    case Command::root: return "root";
    case Command::stationary: return "stationary";
    case Command::check: return "check";
    case Command::line: return "line";
    case Command::eval: return "eval";
    case Command::compare: return "compare";
    case Command::batch: return "batch";
    case Command::rate: return "rate";
    case Command::functions: return "functions";
    case Command::fit: return "fit";
    case Command::methods: break;
  }
  return "methods";
}

std::string usual_command_name(std::string_view name) {
  std::string plain = lower_case(trimmed(name));
  if (plain == "minimize" || plain == "minimise") return "min";
  if (plain == "maximize" || plain == "maximise") return "max";
  return plain == "solve" ? "root" : plain;
}

std::optional<Command> find_problem_command(std::string_view name) {
  using enum Command;
  const std::string plain = usual_command_name(name);
  for (const Command command : {min, max, root, stationary, check, line, eval}) {
    if (plain == name_of(command)) return command;
  }
  return std::nullopt;
}

}  // namespace nadir
