#!/usr/bin/env bash
# OpenSC signs a letter with the card, and OpenSSL checks it against the card's certificate.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

# OpenSC's tools talk even when all is well.
quietly() {
  "$@" >log 2>&1 || { cat log; exit 1; }
}

echo "Pay the bearer ten pounds." >letter
quietly pkcs15-crypt --reader "$1" --sign --pkcs1 --sha-256 --key 01 --pin 4242 \
  --input <(openssl dgst -sha256 -binary letter) --output signature --raw
echo "OpenSC gives the PIN, and the card signs: $(cat letter)"

quietly pkcs15-tool --reader "$1" --read-certificate 01 --output certificate
openssl x509 -in certificate -pubkey -noout >public
quietly openssl dgst -sha256 -verify public -signature signature letter
echo "OpenSSL checks that with the card's certificate: $(cat log)."

sed -i s/ten/twenty/ letter
! openssl dgst -sha256 -verify public -signature signature letter >/dev/null 2>&1 || exit 1
echo "With ten changed to twenty, OpenSSL refuses the signature, as it should."
