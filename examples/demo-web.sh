#!/usr/bin/env bash
# Opens the live page on a factory-fresh CardOS card and a blank SIM, each with its script.
set -euo pipefail
descriptions=$(dirname "$(realpath "$0")")/descriptions
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

softcard new cardos-m4.01 cardos.card --set phase=manufacturing
softcard script "$descriptions/cardos.yaml" >cardos.apdu
softcard new gsm-sim-programmable sim.card
sed 's/^template:.*/template: gsm-sim-programmable/' "$descriptions/sim.yaml" | softcard script - >sim.apdu

# shellcheck disable=SC2016
softcard run --web --card cardos.card --script cardos.apdu --card sim.card --script sim.apdu -- \
  sh -c 'setsid -f "${BROWSER:-xdg-open}" "$SOFTCARD_WEB" >/dev/null 2>&1; echo "Enter ends the demo." >&2; read -r _ || true'
