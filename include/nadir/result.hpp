#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nadir {

/// How a run ended. Only `converged` and `boundary` are answers.
enum class Status {
  converged,
  boundary,
  no_bracket,
  no_root,
  pole,
  jump,
  flat,
  unbounded,
  diverged,
  cycle,
  not_finite,
  wrong_curvature,
  not_descent,
  stalled,
  limit,
  incomplete,
  interrupted,
  command_failed,
  bad_input,
  stepped,
  infeasible,
};

/// The status as the command line prints it.
std::string_view name_of(Status status);

constexpr bool is_answer(Status status) {
  return status == Status::converged || status == Status::boundary;
}

/// What is known of an answer.
enum class Proof {
  unique,    ///< Exactly one solution lies within the error bound of x.
  exists,    ///< At least one does.
  possible,  ///< High precision cannot tell a solution there from a near miss.
  none,      ///< Samples alone speak for it, or it is no answer.
};

std::string_view name_of(Proof proof);

/// The numbers from `lo` to `hi`, both included.
struct Range {
  double lo;
  double hi;
};

/// How many values of f, f' and f'' a run computed.
struct Evaluations {
  std::int64_t f = 0;
  std::int64_t df = 0;
  std::int64_t d2f = 0;
  std::int64_t checks = 0;  ///< What verifying the answer computed on a formula, beside those.
};

struct Result {
  Status status = Status::stalled;
  std::string message;  ///< Why the run ended and, after a failure, what to try.
  double x = std::numeric_limits<double>::quiet_NaN();  ///< The answer, or the best point so far.
  double fx = std::numeric_limits<double>::quiet_NaN();
  std::optional<Range> interval;  ///< The last bracket, where the method has one.
  std::int64_t iterations = 0;
  Evaluations evaluations;
  Proof proof = Proof::none;
  std::optional<double> error_bound = {};  ///< Nothing without a proof.

  [[nodiscard]] bool ok() const { return is_answer(status); }
};

/// The result for several variables.
struct Solution {
  Status status = Status::stalled;
  std::string message;
  std::vector<std::string> variables;
  std::vector<double> x;
  double fx = std::numeric_limits<double>::quiet_NaN();  ///< For a system, the residuals' length.
  std::vector<double> multipliers;                       ///< One for each constraint.
  std::int64_t iterations = 0;
  Evaluations evaluations;
  Proof proof = Proof::none;
  std::optional<double> error_bound = {};

  [[nodiscard]] bool ok() const { return is_answer(status); }
};

}  // namespace nadir
