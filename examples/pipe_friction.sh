#!/usr/bin/env bash
# The Colebrook equation for the Darcy friction factor, once for each row of a file.
set -euo pipefail

nadir root "1/sqrt(friction) = -2 log10(roughness/3.7 + 2.51/(Re sqrt(friction)))" --in 0.001,0.1 \
  --params "$(dirname "$0")/data/pipes.csv" --columns pipe,Re,roughness,x --digits 4
