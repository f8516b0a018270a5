#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "result/deadline.hpp"

namespace nadir {

struct Finished {
  enum class How { exited, killed_by_signal, timed_out, interrupted, not_started };

  How how;
  int code;  ///< The exit status, the signal, or errno.
  std::string output, errors;
};

/// A program to run, found on PATH, and who hears of it.
struct Launch {
  std::vector<std::string> arguments;
  std::string_view input;
  std::function<void(std::string_view)> on_output;  ///< Given each piece as it comes.
  std::function<void(Finished)> on_end;
};

/// Runs the programs that `next` gives, `at_once` at a time, until it gives none or the `Deadline`
/// passes. Each has a process group of its own, and whatever is left of the group afterwards is
/// killed. One that is cut short gets SIGTERM first.
void run_processes(std::size_t at_once, const std::function<std::optional<Launch>()>& next);

/// The same for one program, whose whole output is kept.
Finished run_process(const std::vector<std::string>& arguments, std::string_view input);

/// Has a shell run `script` once this program ends, however it ends. It may be called only once.
/// Returns errno, or 0.
int arrange_last_task(const std::string& script, const std::string& argument);
/// Has that done now, and waits for it. A signal handler may call this.
void do_last_task();

}  // namespace nadir
