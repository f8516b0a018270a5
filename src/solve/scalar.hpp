// Runs a method of one variable from start to result.
#pragma once

#include <optional>
#include <string>

#include "problem/run.hpp"
#include "result/summary.hpp"
#include "solve/methods.hpp"
#include "solve/rate.hpp"

namespace nadir {

struct ScalarResult : Summary {
  double x = not_a_number;
  std::optional<Range> interval;
  std::shared_ptr<const PreciseAnswer> precise;  ///< Null in doubles.
};

/// Labels cost time, so a batch that does not print them does without.
enum class Labels { with, without };

/// Refuses options that contradict each other or the method. `formula` may be null.
void check_scalar_options(const Method& method, const SolveOptions& options, Function* formula);

ScalarResult solve_scalar(Function& function, const Method& method, const SolveOptions& options,
                          Observer* observer = nullptr, Labels labels = Labels::with);

/// The working precision in which a method can reach `options.digits`.
int bits_needed(const Method& method, const SolveOptions& options);

/// In the working precision. `precise` is `options` as they were typed.
ScalarResult solve_precisely(Function& formula, const Method& method, const SolveOptions& options,
                             OptionsOf<Big> precise, Observer* observer);

}  // namespace nadir
