#!/usr/bin/env bash
# The lightest beam that is strong and stiff enough, by a program that reads an input file.
set -euo pipefail
cd "$(dirname "$0")"

nadir min mass --exec 'awk -f data/beam.awk {input}' --template data/beam.in \
  --subject-to 'stress <= 160' --subject-to 'sag <= 8' --subject-to 'height <= 4*width' \
  --in 0.02,0.2 --xtol 1e-5 --jobs 2
