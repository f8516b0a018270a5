#pragma once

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

/// Runs a program, found on PATH, in a process group of its own, and kills whatever is left of the
/// group afterwards. One that the `Deadline` cuts short gets SIGTERM first. Of a long output only
/// the last `kept_output` bytes are kept.
Finished run_process(const std::vector<std::string>& arguments, std::string_view input,
                     std::size_t kept_output);

}  // namespace nadir
