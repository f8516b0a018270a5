#!/usr/bin/env bash
#SBATCH --array=1-4
# One task of a Slurm array: solves its part of a file of ecc,M rows, and writes part-N.csv.
# Submit with `sbatch array_task.sh orbits.csv`, then join the parts in order.
set -euo pipefail
rows=${1:-$(dirname "$0")/data/orbits.csv}
task=${SLURM_ARRAY_TASK_ID:-1}
tasks=${SLURM_ARRAY_TASK_COUNT:-1}

# Every part needs the header, and only the first has it already.
{ ((task == 1)) || head -n 1 "$rows"; split -n "l/$task/$tasks" "$rows"; } |
  nadir root "x - ecc sin(x) = M" --in 0,2pi --params - -f csv --columns ecc,M,x --no-header \
    -o "part-$task.csv"
