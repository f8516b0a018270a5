#pragma once

#include "solve/scalar.hpp"

namespace nadir {

class Interval;

/// Where `auto` has found nothing by trying points, a brief interval search of the formula may find
/// a candidate, or show that there is no root. `domain` holds the interval as it was typed.
void rescue(ScalarResult& result, Function& formula, const SolveOptions& options,
            const Interval& domain, Observer* observer);

}  // namespace nadir
