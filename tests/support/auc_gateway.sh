#!/usr/bin/env bash
# Answers one of hostapd's requests for authentication vectors, with osmo-auc-gen. The file `sqn`
# keeps the network's sequence number between requests.
# usage: auc_gateway.sh KI
set -euo pipefail
ki=$1
milenage=(osmo-auc-gen -3 -a MILENAGE -k "$ki" -o "$ki" -f 8000)

fields() { awk -v names="$1" '{v[$1] = $2} END {n = split(names, f); for (i = 1; i <= n; i++) print v[f[i] ":"]}'; }

read -r request imsi rest
case $request in
SIM-REQ-AUTH)
  answer="SIM-RESP-AUTH $imsi"
  for ((i = 0; i < rest; i++)); do
    answer+=" $(osmo-auc-gen -2 -a COMP128v1 -k "$ki" -r "$(openssl rand -hex 16)" | fields 'Kc SRES RAND' | paste -sd:)"
  done
  printf %s "$answer"
  ;;
AKA-REQ-AUTH)
  sqn=$(($(cat sqn) + 32))
  echo $sqn >sqn
  printf 'AKA-RESP-AUTH %s %s' "$imsi" \
    "$("${milenage[@]}" -s $sqn -r "$(openssl rand -hex 16)" | fields 'RAND AUTN IK CK RES' | paste -sd' ')"
  ;;
AKA-AUTS) "${milenage[@]}" -A "${rest% *}" -r "${rest#* }" | fields SQN.MS >sqn ;;
esac
