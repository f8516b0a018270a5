#!/usr/bin/env bash
# A quartic with two minima. A local method finds the one in its interval; a proof finds the lower.
set -euo pipefail
f="x^4/4 - 5x^3/3 - 6x^2 + 19x - 7"

nadir min "$f" --in -4,0 -m dichotomous --epsilon 0.5% --xtol 0.2
nadir min "$f" --in -4,0 -m fibonacci --max-evals 7
nadir stationary "$f" --in -10,10
nadir min "$f" --in -10,10 --global --summary
