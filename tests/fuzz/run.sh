#!/usr/bin/env bash
# Runs one fuzz target from its seeds and its kept findings. What it learns stays in the build folder.
# usage: run.sh FUZZER TARGET SECONDS     (0 seconds only replays)
set -euo pipefail
fuzzer=$(realpath "$1")
softcard=$(dirname "$fuzzer")/../softcard
source=$(realpath "$(dirname "$0")/../..")
work=$(dirname "$fuzzer")/fuzz/$2
mkdir -p "$work"/{learnt,seeds}
cd "$work"

case $2 in
description) cp "$source"/{examples/descriptions/,tests/releases/0.1/files/used-}*.yaml seeds ;;
csv) cp "$source"/examples/descriptions/*.csv seeds ;;
script) cp "$source"/examples/*/*.apdu seeds ;;
capture)
  "$softcard" run --card usim --trace seeds/own.pcap -- "$softcard" send --reader softcard reset 00A40004023F00 00B082000A
  editcap -F pcapng seeds/own.pcap seeds/own.pcapng
  ;;
recording)
  "$softcard" run --card geomem62 --trace seeds/own.pcap -- "$softcard" send --reader softcard reset 'select 3F00' ls
  "$softcard" run --card usim --trace seeds/own.trace -- "$softcard" send --reader softcard 'verify 1234' 'read USIM/IMSI'
  ;;
keylist)
  for network in osmo-hlr open5gs srsran; do
    "$softcard" batch usim --count 2 --out cards --subscribers seeds/$network --for $network
  done
  "$softcard" batch usim --count 2 --out cards --subscribers seeds/table
  ;;
keys) "$source"/tests/fuzz/key_seeds.sh seeds ;;
package) "$source"/tests/fuzz/package_seeds.sh "$softcard" seeds ;;
workbook) "$softcard" batch gsm-sim --count 2 --force --out cards --subscribers seeds/own.xlsx ;;
image) cp "$source"/tests/samples/format-1/{geomem62,cardos-m4.01}.card seeds ;;
esac
[ ! -d "$source/tests/fuzz/corpus/$2" ] || cp "$source/tests/fuzz/corpus/$2"/* seeds

export FUZZ_TARGET=$2
[ "$3" -ne 0 ] || FUZZ_SEEDS=seeds exec "$fuzzer" -timeout=60 -runs=0 seeds
# Some inputs take a thousand times as long as others, and would otherwise take all the time.
FUZZ_SEEDS=seeds "$fuzzer" -timeout=60 -entropic_scale_per_exec_time=1 -print_final_stats=1 "-max_total_time=$3" learnt seeds
