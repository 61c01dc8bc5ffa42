#!/usr/bin/env bash
# Runs one fuzz target from its seeds and its kept findings. What it learns stays in the build folder.
# usage: run.sh FUZZER TARGET SECONDS     (0 seconds only replays)
set -euo pipefail
fuzzer=$(realpath "$1")
source=$(realpath "$(dirname "$0")/../..")
work=$(dirname "$fuzzer")/fuzz/$2
mkdir -p "$work"/{learnt,seeds}
cd "$work"

case $2 in
description) cp "$source"/examples/descriptions/*.yaml seeds ;;
csv) cp "$source"/examples/descriptions/*.csv seeds ;;
script) cp "$source"/examples/*/*.apdu seeds ;;
capture) "$(dirname "$fuzzer")/../softcard" run --card usim --trace seeds/own.pcap -- \
  "$(dirname "$fuzzer")/../softcard" send --reader softcard reset 00A40004023F00 00B082000A ;;
image) cp "$source"/tests/samples/format-1/{geomem62,cardos-m4.01}.card seeds ;;
esac
[ ! -d "$source/tests/fuzz/corpus/$2" ] || cp "$source/tests/fuzz/corpus/$2"/* seeds

if [ "$3" -eq 0 ]; then limit=(-runs=0); else limit=("-max_total_time=$3" learnt); fi
FUZZ_TARGET=$2 FUZZ_SEEDS=seeds exec "$fuzzer" -timeout=60 -print_final_stats=1 "${limit[@]}" seeds
