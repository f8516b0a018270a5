#!/usr/bin/env bash
# f' = 0 is not enough: Newton's method creeps to the inflection at 0, which is no minimum.
set -euo pipefail
f="(x-3) x^3 (x-6)^4"

nadir stationary "$f" --in -1,7
nadir check "$f" --at 0
if nadir min "$f" --from -1 -m newton --summary; then exit 1; fi
nadir min "$f" --from -1 --summary
