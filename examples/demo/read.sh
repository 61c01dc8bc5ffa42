#!/usr/bin/env bash
# OpenSC reads the GEOMEM62's first block, without and with the read PIN.
set -euo pipefail
# shellcheck source=examples/demo/ask.sh
source "$(dirname "$0")/ask.sh"
select_block=EEA40000029F00
give_pin=EE2000010834323432FFFFFFFF
read_block=EEB0000030

# An earlier client may have left the card unlocked.
opensc-tool --reader "$1" --card-driver default --reset >/dev/null
if ask "$1" $select_block $read_block >/dev/null 2>&1; then
  echo "The card let OpenSC read without the PIN."
  exit 1
fi
echo "Without the PIN, the card refuses to be read."
text=$(ask "$1" $select_block $give_pin $read_block)
echo "With it, OpenSC reads: $(as_text "$text")"
