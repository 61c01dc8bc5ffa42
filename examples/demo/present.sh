#!/usr/bin/env bash
# Opens the live page on four blank cards, with a script for each.
set -euo pipefail
DEMO=$(dirname "$(realpath "$0")")
export DEMO
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# This gives each card a blank and a script. The rest adds an act, and steps for real clients.
softcard present "$DEMO"/{subscriber,memory,token,esim}.yaml --save "$work" >/dev/null

# This script's comments are for an operator, so they are reworded for the audience.
over_the_air=$(softcard script "$DEMO/change.yaml" --ota --card "$DEMO/subscriber.yaml" | sed "1d
  s/^# Over the air.*networks.*/# The operator sends a hidden text message. It lists the networks to use abroad./
  s/^# Over the air.*name.*/# The operator has a new name. A second message writes it to the card./")

cat >>"$work/subscriber.apdu" <<END

# A real client authenticates the SIM, as a network would.
#client authenticate

## A message over the air changes it
$over_the_air

# A real client finds the change on the SIM, which has never left its place.
#client ask-sim
END

cat >>"$work/memory.apdu" <<END

# A real client tries to read the card.
#client read
END

cat >>"$work/token.apdu" <<END

# A real client signs a letter with the card.
#client sign
END

cat >>"$work/esim.apdu" <<END

# A real client asks the chip who the subscriber is.
#client ask-esim

# Back home, the owner switches again. The same client now finds another subscriber.
lpa enable 89001010000000000018
#client ask-esim
END

cards=()
for name in subscriber memory token esim; do
  cards+=(--card "$work/$name.card" --script "$work/$name.apdu")
done

# shellcheck disable=SC2016
softcard run --web --ephemeral "${cards[@]}" \
  --client 'authenticate="$DEMO/authenticate.sh"' \
  --client 'ask-sim="$DEMO/identify.sh" "softcard 00 00" 4242' \
  --client 'read="$DEMO/read.sh" "softcard 00 01"' \
  --client 'sign="$DEMO/sign.sh" "softcard 00 02"' \
  --client 'ask-esim="$DEMO/identify.sh" "softcard 00 03"' -- sh -c '
    setsid -f "${BROWSER:-xdg-open}" "$SOFTCARD_WEB#present" >/dev/null 2>&1
    echo "If no browser opens, go to $SOFTCARD_WEB#present"
    echo "The arrow keys go through the demo. Enter, here, ends it."
    read -r _ || true'
