#!/usr/bin/env bash
# Where Newton's method goes from each start. A sweep exits with 1 if any row has no answer.
set -euo pipefail

# It converges if abs(x0) < 1.08866, and diverges beyond.
nadir min "log(e^x + e^-x)" -m newton --from x0 --sweep x0=1.06:1.11:0.01 \
  --columns x0,status,iterations || (($? == 1))

# Between 0.4472 and 0.5774 the basins of the roots -1 and 1 alternate.
nadir root "x^3 - x" -m newton --from x0 --sweep x0=0.44:0.48:0.004 --columns x0,x,iterations
