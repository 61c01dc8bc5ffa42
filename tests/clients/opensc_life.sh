#!/usr/bin/env bash
# A CardOS card's life under unmodified OpenSC. Each step inserts token.card anew.
# usage: opensc_life.sh KEY_BITS
set -euo pipefail
bits=$1

card() { softcard run --card token.card -- "$@"; }
init() { card pkcs15-init --so-pin 87654321 --pin 1234 "$@"; }

# usage: refused REASON COMMAND...
refused() {
  local said
  if said=$("${@:2}" 2>&1); then exit 1; fi
  grep -E "$1" <<<"$said" || { echo "$said"; exit 1; }
}

create() {
  card pkcs15-init --create-pkcs15 --so-pin 87654321 --so-puk 11111111
  init --store-pin --auth-id 01 --label User --puk 22222222
}

# usage: signs KEY_ID PIN
signs() {
  card pkcs11-tool --sign --id "$1" --mechanism SHA256-RSA-PKCS --pin "$2" -i message -o signature &&
    card pkcs15-tool --read-public-key "$1" --output public.pem &&
    openssl dgst -sha256 -verify public.pem -signature signature message
}

printf '\0\1 a message that starts with a zero' >message
card cardos-tool -i | tee info
grep -q 'OS Version: 200' info
create

init --generate-key "rsa/$bits" --auth-id 01 --id 01
signs 01 1234

openssl req -x509 -newkey "rsa:$bits" -nodes -subj /CN=test -keyout key.pem -out certificate.pem
init --store-private-key key.pem --auth-id 01 --id 02 --key-usage sign,decrypt
init --store-certificate certificate.pem --id 02
card pkcs15-tool --read-certificate 02 --output read.pem
cmp certificate.pem read.pem
openssl req -x509 -key key.pem -subj '/CN=a longer name' -out certificate.pem
init --update-certificate certificate.pem --id 02
card pkcs15-tool --read-certificate 02 --output read.pem
cmp certificate.pem read.pem
signs 02 1234
openssl pkeyutl -encrypt -inkey key.pem -in message -out cryptogram
card pkcs11-tool --decrypt --id 02 --mechanism RSA-PKCS --pin 1234 -i cryptogram -o plain
cmp message plain

card pkcs11-tool --test --login --pin 1234 | tee report
grep -qx 'No errors' report
card opensc-tool -f >files
grep -q 3f0050154404 files

card pkcs11-tool --change-pin --pin 1234 --new-pin 4321
signs 01 4321
for _ in 1 2 3; do refused 'C_Login failed' signs 01 1234; done
refused CKR_PIN_LOCKED signs 01 4321
card pkcs15-tool --unblock-pin --auth-id 01 --puk 22222222 --new-pin 5678
signs 01 5678

# OpenSC's PKCS#11 module unblocks only if it is configured to.
for _ in 1 2 3; do refused 'C_Login failed' signs 01 1234; done
echo 'app opensc-pkcs11 { pkcs11 { user_pin_unblock_style = set_pin_in_unlogged_session; } }' >conf
OPENSC_CONF=conf card pkcs11-tool --unlock-pin --puk 22222222 --new-pin 1234
signs 01 1234

init --erase-application A000000063504B43532D3135
test "$(softcard send token.card 00A4000C025015)" = '6A 82'
create
init --generate-key rsa/768 --auth-id 01 --id 03
signs 03 1234
