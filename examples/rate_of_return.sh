#!/usr/bin/env bash
# The internal rate of return of a file of cash flows, with a proof that there is no other.
set -euo pipefail

nadir root "sum(cash/(1+r)^year)" --data "$(dirname "$0")/data/cash_flows.csv" --in 0,10 --all --summary
