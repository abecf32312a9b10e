#!/usr/bin/env bash
# Submits the scripts of deploy/slurm, as an ordinary user, to a private Slurm of two nodes.
# Slurm's daemons need root. All runs in a network namespace of its own, so no port is opened.
# It needs Debian's iproute2, munge, slurm-client, slurmctld and slurmd, and a built checkout.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [[ ${1:-} != --inside ]]; then
  broker=$(node -e 'import("./test/cluster/nats-server/binary.mjs").then((m) => console.log(m.brokerBinary()))')
  exec unshare --net test/deploy/slurm.sh --inside "$broker"
fi

# Slurm resolves no name at all on a host that has only 127.0.0.1.
head=192.0.2.1
ip link set lo up
ip address add $head/32 dev lo

folder=$(mktemp -d)
daemons=()
clean_up() {
  local status=$?
  ((status == 0)) || tail -n 30 "$folder"/*.log "$folder"/home/*.out
  scancel --user nobody || true
  for _ in {1..100}; do [[ -z $(squeue --noheader) ]] || sleep 0.2; done
  kill "${daemons[@]}" || true
  wait
  rm -rf "$folder"
}

# shellcheck source=test/deploy/slurm-cluster.sh
source test/deploy/slurm-cluster.sh
chmod 755 "$folder"
start_slurm "$folder"
trap clean_up EXIT

# The checkout may lie where the user cannot read it.
mkdir "$folder"/{bin,landau,home}
cp -r dist presets proto package.json deploy/slurm "$folder/landau"
cp -al node_modules "$folder/landau" 2>/dev/null || cp -a node_modules "$folder/landau"
install "$2" "$folder/bin/nats-server"
install "$(command -v node)" "$folder/bin/node"
chmod +x "$folder/landau/dist/app/cli/main.js"
ln -s "$folder/landau/dist/app/cli/main.js" "$folder/bin/landau"
export PATH=$folder/bin:$PATH
chown nobody "$folder/home"
cd "$folder/home"
cat >scan.yaml <<'SCAN'
method: truncated
lmax: 20000
mu: { from: 1.75, to: 5, count: 14 }
r: { from: 0, to: 300, count: 200 }
q: { from: 0, to: 100, count: 8 }
SCAN

as_user() { setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"; }

# submit SBATCH_FLAGS SCRIPT ARGUMENTS...
submit() {
  # shellcheck disable=SC2086 # The first argument is several flags.
  as_user sbatch --parsable --cpus-per-task=1 $1 "../landau/slurm/$2" "${@:3}"
}

await() {
  local deadline=$((SECONDS + 180))
  until "$@" 2>/dev/null; do
    ((SECONDS < deadline)) || { echo "never true: $*" >&2 && exit 1; }
    sleep 0.1
  done
}

job_shows() { [[ $(scontrol show job "$1") == *"$2"* ]]; }
has_logged() { (($(grep -c "\"msg\":\"$2\"" "slurm-$1.out") >= $3)); }
count_logged() { grep -c "\"msg\":\"$2\"" "slurm-$1.out"; }

# Slurm holds a requeued job back until its old credentials have expired. New ones must at least
# date from a later second.
restart() {
  await job_shows "$1" "JobState=PENDING"
  job_shows "$1" "Restarts=$2"
  scontrol update "JobId=$1" StartTime=now+3
}

as_user landau run scan.yaml --out reference

echo 'Two nodes and a further worker job, through a time limit and a pre-emption.'
extra=$(submit '' workers.sbatch run --exit-when-idle 3)
job=$(HEAD_ADDRESS=$head submit --nodes=2 run.sbatch scan.yaml run)
await has_logged "$extra" answered 1
scancel --batch --signal=USR1 "$job"
restart "$job" 1
await has_logged "$job" stored $(($(count_logged "$job" stored) + 1))
scontrol requeue "$job"
restart "$job" 2
await job_shows "$job" JobState=COMPLETED
await job_shows "$extra" JobState=COMPLETED
cmp reference/results.csv run/results.csv
if grep -rqFf run.cluster/token run ./*.out; then echo 'the token has leaked' >&2 && exit 1; fi

echo 'A worker job requeues itself near its time limit.'
extra=$(submit '' workers.sbatch later)
await grep -q waiting "slurm-$extra.out"
scancel --batch --signal=USR1 "$extra"
restart "$extra" 1

echo 'One node stays on loopback, and bad input fails the job.'
job=$(submit '' run.sbatch quick later)
await job_shows "$job" JobState=COMPLETED
await job_shows "$extra" JobState=COMPLETED
grep -q '"address":"127.0.0.1:' "slurm-$job.out"
job=$(submit '' run.sbatch quick run)
await job_shows "$job" ExitCode=2:0
echo 'The Slurm scripts work.'
