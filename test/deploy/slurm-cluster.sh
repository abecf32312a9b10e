# shellcheck shell=bash
# A private Slurm of two nodes on this machine, for the script that sources this file.

# start_slurm FOLDER: keeps all state in FOLDER, and adds the daemons' ids to `daemons`.
start_slurm() {
  local folder=$1 node
  mkdir -p "$folder"/{state,spool}
  export SLURM_CONF=$folder/slurm.conf
  cat >"$SLURM_CONF" <<CONF
ClusterName=landau
SlurmctldHost=$(hostname -s)(127.0.1.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=one NodeHostname=$(hostname -s) NodeAddr=127.0.1.1 Port=16001 CPUs=2 RealMemory=2048
NodeName=two NodeHostname=$(hostname -s) NodeAddr=127.0.1.1 Port=16002 CPUs=2 RealMemory=2048
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
  mungekey --create --keyfile "$folder/munge.key"
  munged --foreground --force --socket "$folder/munge.socket" --key-file "$folder/munge.key" \
    --pid-file "$folder/munge.pid" --seed-file "$folder/munge.seed" 2>"$folder/munge.log" &
  daemons+=($!)
  until [[ -S $folder/munge.socket ]]; do sleep 0.1; done
  slurmctld -D -c 2>"$folder/slurmctld.log" &
  daemons+=($!)
  for node in one two; do
    slurmd -D -N "$node" 2>"$folder/slurmd-$node.log" &
    daemons+=($!)
  done
}
