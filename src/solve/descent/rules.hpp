// The rules that the default method chooses from.
#pragma once

#include <memory>

#include "solve/descent/descent.hpp"

namespace nadir::descents {

std::unique_ptr<DirectionRule> bfgs_rule();
std::unique_ptr<DirectionRule> lbfgs_rule();
std::unique_ptr<DirectionRule> newton_rule();

}  // namespace nadir::descents
