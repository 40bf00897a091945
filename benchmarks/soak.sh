#!/usr/bin/env bash
# Runs a synthetic study, bayes included, on a coordinator and three workers on loopback, under random faults,
# and compares every table with a calm local run's. A fast machine needs more perceivers, or the run ends before the faults do.
# Usage: benchmarks/soak.sh PROGRAM [SEED] [FAULTS] [PERCEIVERS]
set -euo pipefail

empalign=${1:?Usage: soak.sh PROGRAM [SEED] [FAULTS] [PERCEIVERS]}
RANDOM=${2:-1}
faults=${3:-40}
work=$(mktemp -d)
address=127.0.0.1:$((20000 + RANDOM % 10000))
study=(demo --perceiver-count "${4:-10000}" --methods "none,penalized,bayes" --nu "6,8")
deadline=$((SECONDS + 3600))
workers=()
coordinator=

end_all() {
  local running
  mapfile -t running < <(jobs -pr)
  [[ ${#running[@]} -eq 0 ]] || kill -KILL "${running[@]}" 2>/dev/null || true
}
trap end_all EXIT

start_coordinator() {
  "$empalign" "${study[@]}" --out "$work/rough" --threads 0 --listen "$address" --key "$work/run.key" --lease 3 >>"$work/coordinator.txt" 2>&1 &
  coordinator=$!
}

start_worker() {
  "$empalign" worker --join "$address" --key "$work/run.key" --threads 1 --give-up-after 120 >>"$work/workers.txt" 2>&1 &
  workers[$1]=$!
}

stop() {
  kill "-$1" "$2"
  wait "$2" 2>/dev/null || true
}

freeze() {
  kill -STOP "$@"
  sleep $((2 + RANDOM % 22))
  kill -CONT "$@"
}

jobs_done() {
  { "$empalign" status "$work/rough" --json 2>/dev/null || echo '  "done": 0,'; } | sed -n 's/^  "done": \([0-9]*\),/\1/p'
}

await_jobs() {
  until (($(jobs_done) >= $1)); do
    if ((SECONDS > deadline)) || ! kill -0 "$coordinator"; then
      echo "The run is stuck or has ended early. See $work" >&2
      exit 1
    fi
    sleep 0.5
  done
}

"$empalign" "${study[@]}" --out "$work/calm" >/dev/null 2>&1
total=$(sed -n 's/^  "jobs": \([0-9]*\),/\1/p' "$work/calm/run.json")
began=$SECONDS
start_coordinator
for slot in 0 1 2; do start_worker "$slot"; done

for ((fault = 1; fault <= faults; fault++)); do
  await_jobs $((total * 9 * fault / (10 * faults) - RANDOM % (total / 200)))
  at=$(jobs_done)
  ((at < total)) || { echo "The run ended before fault $fault." >&2; exit 1; }
  slot=$((RANDOM % 3))
  case $((RANDOM % 10)) in
    0 | 1) what="kill a worker"; stop KILL "${workers[slot]}"; start_worker "$slot" ;;
    2) what="kill all workers"; for slot in 0 1 2; do stop KILL "${workers[slot]}"; start_worker "$slot"; done ;;
    3) what="pre-empt a worker"; stop TERM "${workers[slot]}"; start_worker "$slot" ;;
    4) what="freeze the workers"; freeze "${workers[@]}" ;;
    5 | 6) what="kill the coordinator"; stop KILL "$coordinator"; start_coordinator ;;
    7) what="pre-empt the coordinator"; stop TERM "$coordinator"; start_coordinator ;;
    8) what="freeze the coordinator"; freeze "$coordinator" ;;
    9) what="send noise to the port"; (head -c 4000 /dev/urandom >"/dev/tcp/${address/://}") 2>/dev/null || true ;;
  esac
  echo "$fault: $what, at $at jobs"
  await_jobs $((at + 1))
done

wait "$coordinator"
for worker in "${workers[@]}"; do wait "$worker"; done
diff --recursive --brief --exclude run.db --exclude run.log "$work/calm" "$work/rough"
echo "$total jobs under $faults faults in $((SECONDS - began)) s: every table and the report are the calm run's, byte for byte."
rm -r "$work"
