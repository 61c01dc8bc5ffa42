#!/usr/bin/env bash
# Writes keys and certificates in each form that softcard reads. Their password is x.
# usage: key_seeds.sh FOLDER
set -euo pipefail
cd "$1"

for kind in 'rsa:1024' 'ec -pkeyopt ec_paramgen_curve:P-256' 'ec -pkeyopt ec_paramgen_curve:brainpoolP256r1'; do
  name=${kind##*:}
  # shellcheck disable=SC2086
  openssl req -x509 -newkey $kind -nodes -subj /CN=Test -keyout "$name.key" -out "$name.pem" 2>/dev/null
  openssl x509 -in "$name.pem" -outform DER -out "$name.der"
  openssl pkey -in "$name.key" -outform DER -out "$name.key.der"
  openssl pkcs8 -topk8 -iter 1 -in "$name.key" -passout pass:x -out "$name.locked"
  # No changed file would get past a MAC or a cipher.
  openssl pkcs12 -export -nomac -keypbe NONE -certpbe NONE -inkey "$name.key" -in "$name.pem" -passout pass:x -out "$name.p12"
done
openssl pkcs12 -export -nokeys -iter 1 -in 1024.pem -passout pass:x -out certificate.p12
openssl pkcs12 -export -iter 1 -in 1024.pem -inkey 1024.key -passout pass:other -out other.p12
