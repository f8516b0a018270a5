#!/usr/bin/env bash
# The Weibull shape k and scale s that make a file of lifetimes most likely.
set -euo pipefail

nadir max "sum(log(k/s) + (k-1) log(hours/s) - (hours/s)^k)" \
  --data "$(dirname "$0")/data/lifetimes.csv" --vars k,s --from 1,500 --summary
