#!/usr/bin/env bash
# sbatch [--array 1-N] deploy/slurm/workers.sbatch DIR [flags of landau worker]
#
# One more worker for the run that run.sbatch keeps in DIR. It follows the coordinator through a
# requeue, and frees its allocation when the run is finished or has been away for PATIENCE seconds.
#
#SBATCH --job-name=landau-worker
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=512M
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 1)); then
  echo 'usage: sbatch workers.sbatch DIR [flags of landau worker]' >&2
  exit 2
fi
directory=${1%/}
shift
access=$directory.cluster
patience=${PATIENCE:-600}

# One element of an array has the id of the whole array, so an element goes by its other name.
job=$SLURM_JOB_ID
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi

stop_worker() {
  # After Slurm's SIGTERM, a second one would kill the worker.
  # shellcheck disable=SC2046 # One word for each process.
  kill -INT $(jobs -p) 2>/dev/null || true
  wait
}
trap stop_worker EXIT
trap 'exit 143' TERM

requeue() {
  stop_worker
  scontrol requeue "$job"
  exit 0
}
trap requeue USR1

# A job that was killed leaves its address behind.
is_listening() {
  timeout 5 bash -c ": <>/dev/tcp/${1%:*}/${1##*:}" 2>/dev/null
}

echo "workers.sbatch: waiting for the coordinator of $directory." >&2
# Each start of run.sbatch has a new address, so an idle worker leaves and the file is read again.
deadline=$((SECONDS + patience))
until [[ -e $directory/results.csv ]]; do
  if read -r nats coordinator 2>/dev/null <"$access/address" && is_listening "$coordinator"; then
    LANDAU_NATS_TOKEN=$(<"$access/token") landau worker --nats "$nats" --coordinator "$coordinator" \
      --token-file "$access/token" --threads "${SLURM_CPUS_PER_TASK:-1}" --exit-when-idle "$@" &
    wait $!
    deadline=$((SECONDS + patience))
  elif ((SECONDS > deadline)); then
    echo "workers.sbatch: $directory is unfinished, and has had no coordinator for $patience s." >&2
    exit 1
  fi
  sleep 1
done
