#!/usr/bin/env bash
# Runs a command, and runs it again when a signal has killed it, as happens when memory runs out. An exit code of its own choosing is final.
# Usage: restart-on-crash.sh MOST_RESTARTS COMMAND...
set -u
restarts_left=$1
shift

stopping=false
child=
trap 'stopping=true; kill -TERM "$child" 2>/dev/null' TERM INT

while true; do
  "$@" &
  child=$!
  # A request to stop may have come while there was no child to pass it to.
  if $stopping; then kill -TERM "$child"; fi

  # A signal ends `wait` early, while the child is still committing.
  while kill -0 "$child" 2>/dev/null; do wait "$child"; done
  wait "$child"
  status=$?

  # 130 is empalign's own code for an interruption.
  crashed=$((status > 128 && status != 130))
  if $stopping || ((!crashed || restarts_left == 0)); then
    exit "$status"
  fi
  restarts_left=$((restarts_left - 1))
  echo "Killed by signal $((status - 128)). Starting again." >&2
done
