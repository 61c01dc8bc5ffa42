#!/usr/bin/env bash
# How the used images and their exports in files/ came about, with release 0.1 on the PATH.
# Never run it again: keys and serial numbers are random, and heard.json holds them.
set -euo pipefail
cd "$(dirname "$0")/files"
verify_pin1=A02000010830303432FFFFFFFF
verify_adm1=A020000A083838383838383838

# A new PIN, a wrong PIN2, a contact, a charge, an invalidated file and a created one.
softcard new sim.yaml used-sim.card
softcard send used-sim.card $verify_pin1 A02400011030303432FFFFFFFF39393939FFFFFFFF \
  A02000020830303030FFFFFFFF $verify_adm1 A0A40000027F10 A0A40000026F3A \
  A0DC0904224C616220FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF03812143FFFFFFFFFFFFFFFFFFFF \
  A0A40000027F20 A0A40000026F39 A032000003000007 A0A40000026F3F A004000000 \
  A0E000000E620C820241218302111180020010

# A blocked PIN.
softcard new gsm-sim-phase1 used-phase1.card --set pin1_enabled=true
softcard send used-phase1.card $verify_pin1 $verify_pin1 $verify_pin1

# Personalized by a script.
softcard new gsm-sim-programmable used-programmable.card
sed s/gsm-sim/gsm-sim-programmable/ sim.yaml | softcard script - | softcard send used-programmable.card

# An authentication with SQN 128, and a wrong PIN2.
softcard new usim.yaml used-usim.card
softcard send used-usim.card 00A4040C07A0000000871002 002000810830303030FFFFFFFF \
  00880081221000112233445566778899AABBCCDDEEFF1021FE6397EB228000FF2FE28F469499C3

# Written to, with a wrong PIN2.
softcard new geomem.yaml used-geomem.card
softcard send used-geomem.card EEA40000029F01 EE200002083937353331FFFFFF EED6012C0568656C6C6F \
  EE2000020830303030FFFFFFFF

# OpenSC's structure, a key made on the card, and a wrong PIN.
softcard new cardos-m4.01 used-cardos.card
init() { softcard run --card used-cardos.card -- pkcs15-init --so-pin 87654321 "$@"; }
init --create-pkcs15 --so-puk 11111111
init --store-pin --auth-id 01 --label User --pin 1234 --puk 22222222
init --generate-key rsa/1024 --auth-id 01 --id 01 --pin 1234
! softcard run --card used-cardos.card -- pkcs15-tool --verify-pin --auth-id 01 --pin 0000 || exit 1

for card in used-*.card; do softcard export "$card" --show-secrets >"${card%card}yaml"; done
