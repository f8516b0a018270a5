#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir::roots {

/// The default method's steps. It needs at most twice the evaluations of bisection plus four, and
/// at most 200.
void narrow_adaptively(Bracket& bracket);

}  // namespace nadir::roots
