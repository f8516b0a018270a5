#pragma once

#include <variant>

#include "cli/commands.hpp"

namespace nadir {

struct Call {
  const CommandSpec* command;
  Invocation invocation;
};

/// A command to run, or a text to print, such as help. Refuses bad arguments.
std::variant<Call, std::string> read_arguments(std::span<const std::string> arguments);

}  // namespace nadir
