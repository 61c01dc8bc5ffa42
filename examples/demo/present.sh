#!/usr/bin/env bash
# Opens the live page on a blank SIM and a factory-fresh CardOS card, with a script for each.
set -euo pipefail
DEMO=$(dirname "$(realpath "$0")")
export DEMO
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The keys for messages over the air come with the chip.
mapfile -t keys < <(sed -n 's/^ *\(ki[cd]1\): /--set=\1=/p' "$DEMO/subscriber.yaml")
softcard new gsm-sim-programmable "$work/sim.card" "${keys[@]}"
softcard new cardos-4.3b "$work/cardos.card" --set phase=manufacturing

cat >"$work/sim.apdu" <<END
## A blank SIM becomes a subscriber
$(softcard script "$DEMO/subscriber.yaml")

# A real client authenticates the SIM.
#client authenticate

## A message over the air changes it
$(softcard script "$DEMO/change.yaml" --ota --card "$DEMO/subscriber.yaml")
END

cat >"$work/cardos.apdu" <<END
## A CardOS card goes from the factory to a signature
$(softcard script "$DEMO/token.yaml" --set "serial=$(softcard export "$work/cardos.card" | sed -n 's/^ *serial: //p' | tr -d '"')")

# A real client signs a letter with the card.
#client sign
END

# shellcheck disable=SC2016
softcard run --web --card "$work/sim.card" --script "$work/sim.apdu" --card "$work/cardos.card" --script "$work/cardos.apdu" \
  --client 'authenticate="$DEMO/authenticate.sh"' --client 'sign="$DEMO/sign.sh"' -- sh -c '
    setsid -f "${BROWSER:-xdg-open}" "$SOFTCARD_WEB#present" >/dev/null 2>&1
    echo "If no browser opens, go to $SOFTCARD_WEB#present"
    echo "The arrow keys go through the demo. Enter, here, ends it."
    read -r _ || true'
