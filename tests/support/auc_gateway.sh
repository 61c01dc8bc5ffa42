#!/usr/bin/env bash
# Answers hostapd's requests for authentication vectors, one a line, with osmo-auc-gen.
# usage: auc_gateway.sh KI
set -euo pipefail
ki=$1

read -r request imsi count
[ "$request" = SIM-REQ-AUTH ]
answer="SIM-RESP-AUTH $imsi"
for ((i = 0; i < count; i++)); do
  answer+=$(osmo-auc-gen -2 -a COMP128v1 -k "$ki" -r "$(openssl rand -hex 16)" |
    awk '{v[$1] = $2} END {printf " %s:%s:%s", v["Kc:"], v["SRES:"], v["RAND:"]}')
done
printf %s "$answer"
