#!/usr/bin/env bash
# A virtual SIM, a real client, and a write that lasts. Needs softcard, eapol_test and osmo-auc-gen.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

step() {
  printf '\n== %s\n' "$1"
  shift
  printf '$ %s\n' "$*"
  "$@" | tee output
}

ki=000102030405060708090A0B0C0D0E0F
rand=00000000000000000000000000000000

step "Make a SIM with a key of our choice, and its PIN switched on." \
  softcard new gsm-sim sim.card --set imsi=001010000000042 --set ki=$ki --set pin1_enabled=true

step "wpa_supplicant's test client reads the IMSI and authenticates: IMSI:Kc:SRES:RAND." \
  softcard run --card sim.card -- eapol_test sim 1234 3
from_card=$(head -n 1 output | cut -d: -f2,3)

step "The network's side computes the first of these from the same key." \
  osmo-auc-gen -2 -a COMP128v1 -k $ki -r $rand
from_network=$(awk '/^Kc:/ {kc = $2} /^SRES:/ {sres = $2} END {print toupper(kc ":" sres)}' output)
[ "$from_card" = "$from_network" ] || { echo "The two disagree." >&2; exit 1; }
echo "Card and network agree: $from_card"

open_file=(A02000010831323334FFFFFFFF A0A40000027F20 A0A40000026F30)
step "Through pcscd, give the PIN and write a preferred network, 262-01." \
  softcard run --card sim.card -- softcard send --reader softcard "${open_file[@]}" A0D600000362F210

step "Insert the card again, under a new pcscd, and read it back." \
  softcard run --card sim.card -- softcard send --reader softcard "${open_file[@]}" A0B0000003
[ "$(tail -n 1 output)" = "62 F2 10 90 00" ] || { echo "The write was lost." >&2; exit 1; }
echo "The write is still there."
