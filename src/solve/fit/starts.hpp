#pragma once

#include "solve/fit/projection.hpp"

namespace nadir {

/// The search for a start reads at most this many rows.
inline constexpr std::size_t search_rows = 400;

/// One from each equal part of the file, at random, so that no period of the data is missed.
DataTable sample_of(const DataTable& data, std::size_t most);

/// The lowest point that descents from many starts reach. The parameters that are `kept` start as
/// in the options, and the others get values that suit the data and the formula.
Iterate search_for_start(const FitProblem& problem, const DataTable& data, Meter& meter,
                         const SolveOptions& options, const std::vector<bool>& kept,
                         std::uint32_t seed = 1);

}  // namespace nadir
