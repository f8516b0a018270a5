// The subcommands. Each returns the exit code.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "job/options.hpp"

namespace nadir {

enum ExitCode : int { answered = 0, no_answer = 1, refused = 2 };

struct Invocation {
  Command command;
  std::vector<Given> options;
  std::vector<std::string> operands;  ///< What is not an option, after the command's name.
};

ExitCode solve_command(Invocation& invocation);
ExitCode compare_command(Invocation& invocation);
ExitCode batch_command(Invocation& invocation);
ExitCode rate_command(Invocation& invocation);
ExitCode functions_command(Invocation& invocation);
ExitCode methods_command(Invocation& invocation);

struct CommandSpec {
  Command command;
  std::string_view operands;
  std::string_view summary;
  std::string_view examples;  ///< One on each line.
  ExitCode (*run)(Invocation&);
};

std::span<const CommandSpec> all_commands();

inline constexpr std::string_view program_summary =
    "Minima, maxima, roots and line-search steps of a formula, with every iterate shown";

}  // namespace nadir
