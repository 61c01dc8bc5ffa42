#!/usr/bin/env bash
# Gives all_at_once.py a rack. A program that was built with TSan ends at its first report.
# usage: all_at_once.sh SOFTCARD ROUNDS
set -euo pipefail
softcard=$(realpath "$1")
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export TSAN_OPTIONS="halt_on_error=1 suppressions='$here/tsan_suppressions.txt'"

# TSan before Clang 18 cannot cope with the address randomization of newer kernels.
plain_addresses=(setarch -R)
setarch -R true 2>/dev/null || plain_addresses=()

for card in modem reader; do
  "${plain_addresses[@]}" "$softcard" new "$here/../../examples/descriptions/toolkit.yaml" $card.card \
    --set kid1=random --set ota_minimum=00
done
printf '# Write\nselect PLMNsel\nupdate 62F210\n\n# Read\nread IMSI\n\n#client nothing\n' >script
"${plain_addresses[@]}" "$softcard" run --card modem.card --card reader.card --slots 5 --modem port --network --pinpad --trace trace.pcap \
  --web --script script --script script --client nothing=true -- /usr/bin/python3 "$here/all_at_once.py" "$2"
