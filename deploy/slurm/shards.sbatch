#!/usr/bin/env bash
# sbatch --array 1-N deploy/slurm/shards.sbatch SCAN DIR N [flags of landau run]
#
# For sites that allow no services. Each element of the array computes one of N shards, in
# DIR.shards. The same command without --array joins them in DIR, and computes any that is missing.
# Near its time limit a job requeues itself, and resumes. It needs `landau` on PATH.
#
#SBATCH --job-name=landau-shard
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=512M
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 3)) || [[ ! $3 =~ ^[0-9]+$ ]]; then
  echo 'usage: sbatch [--array 1-N] shards.sbatch SCAN DIR N [flags of landau run]' >&2
  exit 2
fi
scan=$1 directory=${2%/} count=$3
shift 3

# One element of an array has the id of the whole array, so an element goes by its other name.
job=$SLURM_JOB_ID
part=(--out "$directory" --reuse "$directory.shards")
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
  job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
  part=(--out "$directory.shards/$SLURM_ARRAY_TASK_ID-of-$count" --shard "$SLURM_ARRAY_TASK_ID/$count")
fi

stop_run() {
  # After Slurm's SIGTERM, a second one would kill the run.
  # shellcheck disable=SC2046 # One word for each process.
  kill -INT $(jobs -p) 2>/dev/null || true
  wait
}
trap stop_run EXIT
trap 'exit 143' TERM

requeue() {
  stop_run
  scontrol requeue "$job"
  exit 0
}
trap requeue USR1

landau run "$scan" "${part[@]}" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@" &
wait $!
