#!/usr/bin/env bash
# wpa_supplicant's test client asks the SIM, and libosmocore computes the network's side.
set -euo pipefail
ki=$(sed -n 's/^ *ki: //p' "$(dirname "$0")/subscriber.yaml")
opc=$(sed -n 's/^ *opc: //p' "$(dirname "$0")/subscriber.yaml")

IFS=: read -r imsi _ from_card challenge <<<"$(eapol_test sim 4242 1)"
[ -n "$challenge" ] || { echo "eapol_test got no answer from the card."; exit 1; }
from_network=$(osmo-auc-gen -3 -a MILENAGE -k "$ki" -o "$opc" -r "$challenge" | awk '/^SRES:/ {print toupper($2)}')

echo "eapol_test gives the PIN, and reads the identity $imsi."
echo "The card answers its challenge with $from_card."
echo "The network, with its copy of the key, expects $from_network."
[ "$from_card" = "$from_network" ] || { echo "They differ, so the subscriber is refused."; exit 1; }
echo "They agree: the subscriber is authenticated."
