// Random formulas.
#pragma once

#include "support/support.hpp"

namespace nadir::testing {

std::string random_constant(Dice& dice);
std::string random_tree(Dice& dice, const Words& names, std::size_t depth);
/// With conditionals, staircases, sums and special functions too.
std::string random_wide_tree(Dice& dice, std::size_t depth);
double random_start(Dice& dice);

/// From the real program.
std::vector<Json> batch_results(const std::vector<Json>& rows);

}  // namespace nadir::testing
