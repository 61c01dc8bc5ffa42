#!/usr/bin/env bash
# From a blank CardOS card to a signed file, with OpenSC and OpenSSL. It works in the current folder.
# usage: sign-a-file.sh [TEMPLATE]
set -euo pipefail

with_card() {
  softcard run --card token.card -- "$@"
}

softcard new "${1:-cardos-m4.01}" token.card

# A PKCS#15 structure with a security officer's PIN, then a user's PIN, then a key made on the card.
with_card pkcs15-init --create-pkcs15 --so-pin 87654321 --so-puk 11111111
with_card pkcs15-init --store-pin --auth-id 01 --label User --pin 1234 --puk 22222222 --so-pin 87654321
with_card pkcs15-init --generate-key rsa/1024 --auth-id 01 --id 01 --pin 1234 --so-pin 87654321

echo "Pay the bearer ten pounds." >letter.txt
with_card pkcs11-tool --sign --id 01 --mechanism SHA256-RSA-PKCS --pin 1234 \
  --input-file letter.txt --output-file letter.sig

with_card pkcs15-tool --read-public-key 01 --output public.pem
openssl dgst -sha256 -verify public.pem -signature letter.sig letter.txt
