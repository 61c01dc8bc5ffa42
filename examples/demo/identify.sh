#!/usr/bin/env bash
# OpenSC asks a SIM for its operator and its identity, as a phone does.
# usage: identify.sh READER [PIN]
set -euo pipefail
# shellcheck source=examples/demo/ask.sh
source "$(dirname "$0")/ask.sh"

open=(A0A40000023F00 A0A40000027F20)
# A PIN of four digits travels in ASCII, filled up with FF.
[ $# -lt 2 ] || open+=("A020000108$(printf %s "$2" | sed 's/./3&/g')FFFFFFFF")
name=$(ask "$1" "${open[@]}" A0A40000026F46 A0B0000110)
identity=$(ask "$1" "${open[@]}" A0A40000026F07 A0B0000009)

# The file has a length and a type, and then the digits with each pair swapped.
echo "OpenSC reads the identity $(sed -E 's/(.)(.)/\2\1/g; s/^...//' <<<"${identity:0:18}")."
echo "A phone would show the operator's name: $(as_text "$name")."
