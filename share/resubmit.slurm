#!/usr/bin/env bash
# Runs a case in as many jobs as it takes:  sbatch resubmit.slurm CASE.yaml OUTPUT [--set ...]
#SBATCH --job-name=augkwp
#SBATCH --ntasks=64
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

case_file=$1 output=$2
shift 2
restart=()
[[ ! -e $output/checkpoint.h5 && ! -e $output/checkpoint.previous.h5 ]] || restart=(--restart)

# Slurm sends the ranks SIGUSR1 five minutes before the end, and they stop with a checkpoint.
srun augkwp run "$case_file" --output "$output" "$@" "${restart[@]}"

# A run that failed has ended this script above, and one that was told to stop stays stopped.
if grep -q '"status": "stopped"' "$output/summary.json" && grep -q '"interrupted": true' "$output/summary.json"; then
    scontrol requeue "$SLURM_JOB_ID"
fi
