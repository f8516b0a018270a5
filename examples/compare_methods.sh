#!/usr/bin/env bash
# Six root methods on a file of equations, summed up by method.
set -euo pipefail

nadir batch "$(dirname "$0")/data/equations.csv" --command root --xtol 1e-12 \
  -m auto,bisection,brent,chandrupatla,itp,toms748 --profile
