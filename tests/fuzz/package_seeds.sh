#!/usr/bin/env bash
# Writes profile packages that have every kind of element between them.
# usage: package_seeds.sh SOFTCARD FOLDER
set -euo pipefail
saip=$(dirname "$0")/../profiles/euicc/package/saip.py

"$1" export usim --saip --show-secrets >"$2/own.der"
"$saip" 'start(), usim(), pins(pin(0x81, "2222", puk=0x81)), aka(most="000002", numbers=sqn("03", first=[1] * 32))' \
  'isim(), pins_of("7FD0"), mapping("06"), template("B4", [5], {15: file(), 27: file()})' \
  'template("BC", [13, 4], {2: file(), 5: file(), 12: file()})' >"$2/templates.der"
"$saip" 'start(), pins(pin(2, "8888")), template("B2", [3], {2: file(), 6: file(), 15: file()})' \
  'generic(create(type="7821", id="7F20", rule="0E", pins="01"), create(1, "AA", type="42210004", id="6F01", rule="2F060A", size="08", fill="0102"))' \
  'generic(create("8001AA", type="7921", id="2F11", rule="0A", size="08", most="10"), create(type="4121", id="2F12", rule="0A", link="7F206F01"))' \
  'generic(create(type="7821", id="7F21", rule="0E", link="7F20"))' >"$2/files.der"
"$saip" 'header(services="8B00", templates=[[1]], more=tlv("87", "A0")), start(), usim(), aka(2, "09", K * 2, OPC * 2)' \
  'element("A5", tlv("81", bytes(8))), isim(), aka(3), applet("F000000003", "00")' \
  'domain(key(1, 1, "80", K), key(1, 3, "80", K), key(2, 2, "88", K, "05"))' \
  'rfm("B00000"), rfm("B00001", "16", adf=USIM, in_adf=("02010004", "FF"))' \
  'element("A9", tlv("81", "883701"), tlv("82"), mandated=False)' >"$2/keys.der"
