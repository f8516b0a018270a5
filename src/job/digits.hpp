// `--precision`: the numbers of a problem as they were typed, and a formula's value to many digits.
#pragma once

#include "job/computed.hpp"
#include "problem/enclosures.hpp"
#include "solve/inspect.hpp"

namespace nadir {

/// At the working precision.
OptionsOf<Big> options_as_typed(const Problem& problem, const SolveOptions& options,
                                const Parameters& parameters);

/// Makes the ends and the starts the doubles nearest to what was typed. A formula that is computed
/// in doubles may be far from that.
void round_as_typed(const Problem& problem, SolveOptions& options, const Parameters& parameters);

/// f at point `index` of an `eval`. Its digits are proved, but a value that cancels to 0 in every
/// precision tried is given as 0. Nothing if it is undefined.
std::optional<Big> precise_value(const Problem& problem, const SolveOptions& options,
                                 const Parameters& parameters, Enclosers& formula,
                                 std::int64_t index);

}  // namespace nadir
