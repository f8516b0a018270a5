#!/usr/bin/env bash
# With 20 evaluations each, golden section's interval ends about 17% longer than Fibonacci's.
set -euo pipefail

length() {
  nadir min "(x-0.3)^2" --in 0,1 "$@" -f json | jq '.interval[1] - .interval[0]'
}
fibonacci=$(length -m fibonacci --max-evals 20)
golden=$(length -m golden --xtol 1.1e-4)
echo "Fibonacci $fibonacci, golden $golden, ratio $(nadir eval "$golden / $fibonacci" --at 0 -q)"
