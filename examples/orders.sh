#!/usr/bin/env bash
# Linear, superlinear and quadratic convergence to the minimum of x^2 + e^x.
set -euo pipefail
f="x^2 + e^x"

nadir min "$f" --from 1 -m quasi-newton --curvature 4 --summary
nadir min "$f" --from 1,0.5 -m secant
nadir min "$f" --from 1 -m newton
nadir min "$f" --from 1 -m newton -f csv | nadir rate
