#pragma once

#include <optional>
#include <string_view>

#include "problem/options.hpp"

namespace nadir {

enum class Command {
  min,
  max,
  root,
  stationary,
  check,
  line,
  eval,
  compare,
  batch,
  rate,
  methods,
  functions,
  fit
};

std::string_view name_of(Command command);
/// The name in small letters, and ours if it is another tool's word, such as `solve`.
std::string usual_command_name(std::string_view name);
/// Among the commands that each take one formula.
std::optional<Command> find_problem_command(std::string_view name);

constexpr Goal goal_of(Command command) {
  return command == Command::root  ? Goal::root
         : command == Command::max ? Goal::maximum
                                   : Goal::minimum;
}

class CommandSet {
 public:
  constexpr CommandSet(Command command)
      : bits_(1U << static_cast<unsigned>(command)) {}  // NOLINT(google-explicit-constructor)

  constexpr CommandSet operator|(CommandSet other) const { return CommandSet(bits_ | other.bits_); }
  constexpr CommandSet operator-(CommandSet other) const {
    return CommandSet(bits_ & ~other.bits_);
  }
  [[nodiscard]] constexpr bool has(Command command) const {
    return (bits_ & CommandSet(command).bits_) != 0;
  }

 private:
  constexpr explicit CommandSet(unsigned bits) : bits_(bits) {}
  unsigned bits_;
};

constexpr CommandSet operator|(Command a, Command b) { return CommandSet(a) | b; }

inline constexpr CommandSet problem_commands = Command::min | Command::max | Command::root |
                                               Command::stationary | Command::check |
                                               Command::line | Command::eval;

}  // namespace nadir
