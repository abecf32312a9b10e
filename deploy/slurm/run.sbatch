#!/usr/bin/env bash
# sbatch [--nodes N] deploy/slurm/run.sbatch SCAN DIR [flags of landau coordinator]
#
# A whole cluster in one job: broker and coordinator on the first node, and a worker on each.
# Near its time limit the job requeues itself, and the run resumes from DIR.
# It needs `landau` and `nats-server` on PATH, and DIR on a file system that all nodes share.
#
#SBATCH --job-name=landau
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=512M
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 2)); then
  echo 'usage: sbatch run.sbatch SCAN DIR [flags of landau coordinator]' >&2
  exit 2
fi
scan=$1 directory=${2%/}
shift 2
for program in landau nats-server; do
  command -v $program >/dev/null || { echo "run.sbatch: $program is not on PATH." >&2 && exit 2; }
done

# One element of an array has the id of the whole array, so an element goes by its other name.
job=$SLURM_JOB_ID
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi

# Debian gives a host's own name the address 127.0.1.1, which no other node can reach.
outer_address() {
  local known
  known=$(scontrol show node "$SLURMD_NODENAME" | grep -oP 'NodeAddr=\K\S+')
  { getent ahostsv4 "$known" "$(hostname)"; hostname -I | tr ' ' '\n'; } |
    awk '!found && $1 ~ /^[0-9.]+$/ && $1 !~ /^127\./ { print $1; found = 1 }'
}

# A job on one node stays on loopback, unless HEAD_ADDRESS is an address or the word `hostname`.
if ((SLURM_JOB_NUM_NODES > 1)); then head=hostname; else head=127.0.0.1; fi
head=${HEAD_ADDRESS:-$head}
if [[ $head == hostname ]]; then head=$(outer_address || true); fi
if [[ -z $head ]]; then
  echo 'run.sbatch: this node has no address but loopback. Export HEAD_ADDRESS.' >&2
  exit 2
fi

free_port() {
  node -e 'const s = net.createServer().listen(0, process.argv[1], () => {
    console.log(String(s.address().port));
    s.close();
  })' "$head"
}

# The secret and the addresses are beside the run directory, where only their owner can read them.
access=$directory.cluster
mkdir -p "$access"
chmod 700 "$access"
if [[ ! -s $access/token ]]; then
  # A link cannot replace the token of a job that began at the same moment.
  node -p '"t" + crypto.randomBytes(32).toString("hex")' >"$access/token.$job"
  ln "$access/token.$job" "$access/token" 2>/dev/null || [[ -s $access/token ]] ||
    cp "$access/token.$job" "$access/token"
  rm "$access/token.$job"
fi
LANDAU_TOKEN=$(<"$access/token")
nats_port=$(free_port) listen=$head:$(free_port)
export LANDAU_TOKEN LANDAU_NATS_TOKEN=$LANDAU_TOKEN LANDAU_NATS=nats://$head:$nats_port
address="$LANDAU_NATS $listen"

scratch=$(mktemp -d)
# shellcheck disable=SC2016 # nats-server reads the variable, which keeps the token out of `ps`.
echo 'authorization { token: $LANDAU_NATS_TOKEN }' >"$scratch/nats.conf"

stop_all() {
  # srun would answer SIGTERM by killing its workers, so Slurm asks them first.
  if kill -0 "${workers:-}" 2>/dev/null && scancel --quiet --signal=TERM "$job"; then
    for _ in {1..50}; do if kill -0 "$workers" 2>/dev/null; then sleep 0.2; fi; done
  fi
  # The coordinator stops before its broker. After Slurm's SIGTERM, a second one would kill it.
  if kill -INT "${coordinator:-}" 2>/dev/null; then wait "$coordinator" || true; fi
  # shellcheck disable=SC2046 # One word for each process.
  kill $(jobs -p) 2>/dev/null || true
  wait
  if [[ $(cat "$access/address" 2>/dev/null) == "$address" ]]; then rm "$access/address"; fi
  rm -rf "$scratch"
}
trap stop_all EXIT
# SIGTERM comes with scancel, and with a pre-emption, after which Slurm itself requeues the job.
trap 'exit 143' TERM

requeue() {
  echo 'run.sbatch: the time limit is near, so the job is requeued.' >&2
  stop_all
  scontrol requeue "$job"
  exit 0
}
trap requeue USR1

nats-server --addr "$head" --port "$nats_port" --jetstream --store_dir "$scratch" \
  --config "$scratch/nats.conf" &
landau coordinator "$scan" --out "$directory" --listen "$listen" "$@" &
coordinator=$!
# It listens only once it has the lock of DIR. Until then the address may be a live job's.
until (: <>"/dev/tcp/$head/${listen##*:}") 2>/dev/null; do
  if ! kill -0 "$coordinator" 2>/dev/null; then
    wait "$coordinator"
    exit 0
  fi
  sleep 0.2
done
echo "$address" >"$access/address"

# Some releases of srun do not inherit the job's --cpus-per-task.
cpus=${SLURM_CPUS_PER_TASK:-1}
srun --cpus-per-task="$cpus" --kill-on-bad-exit=0 --wait=0 --no-kill \
  landau worker --coordinator "$listen" --threads "$cpus" &
workers=$!

wait -n || true
if kill -0 "$coordinator" 2>/dev/null; then
  echo 'run.sbatch: the broker or the last worker has stopped. Submit again to resume.' >&2
  exit 1
fi
wait "$coordinator"
