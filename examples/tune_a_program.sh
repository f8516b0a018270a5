#!/usr/bin/env bash
# The launch angle that throws a ball farthest through air, where the range comes from a simulation.
set -euo pipefail
cd "$(dirname "$0")"

nadir max --exec 'awk -v degrees={angle} -f data/throw.awk' --in 10,80 --xtol 0.01
