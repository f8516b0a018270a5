#!/usr/bin/env bash
# Line searches and steepest descent on a bumpy bowl.
set -euo pipefail
f="3 x1^2 + 2 x2^2 + 20 cos(x1) cos(x2) + 40"

# The first dip along the line is at 3.390604; the lowest is at 6.878881.
nadir line "$f" --from -4,3 --normalize -m wolfe --mu2 0.1
nadir line "$f" --from -4,3 --normalize -m exact --max-step 10 --summary
nadir min "$f" --from -4,3 -m steepest --normalize --line-search exact --max-step 10 --gtol 1e-3
nadir check "$f" --at 0,0
