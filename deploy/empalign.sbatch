#!/usr/bin/env bash
# Runs one empalign command over a Slurm allocation: the coordinator on the first node, and a worker on each other node.
#
#   sbatch --nodes 4 --cpus-per-task 16 --time 8:00:00 deploy/empalign.sbatch run --targets t.csv --perceivers p.csv --out results
#
# It is safe to requeue, because the same command resumes. Submit it from a folder that all nodes share.
# EMPALIGN names the program if it is not on the path; EMPALIGN_PORT sets the port.
#
#SBATCH --job-name=empalign
#SBATCH --ntasks-per-node=1
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

for argument in "$@"; do
  if [[ $argument == --overwrite* ]]; then
    echo "Leave out --overwrite: a requeued job would discard its own work." >&2
    exit 2
  fi
done

empalign=${EMPALIGN:-empalign}
port=${EMPALIGN_PORT:-$((20000 + SLURM_JOB_ID % 10000))}
key=$PWD/empalign-$SLURM_JOB_ID.key
threads=${SLURM_CPUS_PER_TASK:-1}

"$empalign" "$@" --threads "$threads" --listen "0.0.0.0:$port" --key "$key" &
coordinator=$!

# The coordinator has one task's cores. Each other task is a worker in a step of its own, so losing a node costs only that node.
steps=()
mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")
for node in "${nodes[@]}"; do
  for ((task = 0; task < SLURM_NTASKS_PER_NODE; task++)); do
    [[ $node == "$SLURMD_NODENAME" && $task -eq 0 ]] && continue
    srun --nodelist "$node" --nodes 1 --ntasks 1 --cpus-per-task "$threads" --overlap --cpu-bind none \
      "$empalign" worker --join "$(hostname):$port" --key "$key" --threads "$threads" &
    steps+=($!)
  done
done

# USR1 comes shortly before the time limit. TERM comes with pre-emption or scancel, and Slurm decides what follows.
out_of_time=false
trap 'out_of_time=true; kill -TERM "$coordinator"' USR1
trap 'kill -TERM "$coordinator" 2>/dev/null || true' TERM

# A signal ends `wait` early, and the second one then waits for the coordinator to commit.
wait "$coordinator" || true
status=0
wait "$coordinator" || status=$?

[[ ${#steps[@]} -eq 0 ]] || kill -TERM "${steps[@]}" 2>/dev/null || true
rm -f "$key"
if $out_of_time && [[ $status -eq 130 ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
