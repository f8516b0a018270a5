#!/usr/bin/env bash
# Results piped into gnuplot, jq and Miller.
set -euo pipefail

nadir root "E - 0.9 sin(E) = M" --in 0,2pi --sweep M=0.1:6.2:0.1 -f tsv --columns M,x --no-header |
  gnuplot -e "set terminal dumb 72,18; plot '/dev/stdin' with lines title 'eccentric anomaly'"

nadir root "tan(x) = x" --in 1,12 --all -f json | jq -c '.results[] | {x, proof}'

nadir compare min "x^2 + e^x" --in -1,1 --trace -f csv |
  mlr --icsv --opprint stats1 -a max -f k,f_evals -g method
