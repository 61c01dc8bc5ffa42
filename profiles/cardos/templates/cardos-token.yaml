template: cardos-4.3b
summary: CardOS V4.3B as a signing token, with PKCS#15, a PIN, a key and a certificate

values:
  token: 01

settings:
  serial: random
  pin: 1234
  puk: 12345678
  label: softcard token
  key: generate
  subject: CN=softcard token
  certificate: none
  p12: none

# What `pkcs15-init --create-pkcs15 --no-so-pin` and `--store-pin` make. The settings fill in the rest.
files:
  3F00:
    objects:
      test 01: {parameters: 02 03 87 03 FF FF 00 04, access: 00 01 02, data: 0000000000000000}
      test 02: {parameters: 02 0A 87 0A FF FF 00 04, access: 00 02, data: 0000000000000000}
  2F00:
    name: DIR
    size: 128
    data: 6116 4F0C A000000063504B43532D3135 5000 5104 3F005015
  5015:
    name: PKCS15
    body: 4096
    df_name: A000000063504B43532D3135
    environments: {01: {}}
  5015/5031:
    name: ODF
    size: 256
    data: A80A 3008 0406 3F0050154401
          A00A 3008 0406 3F0050154402
          A10A 3008 0406 3F0050154403
          A40A 3008 0406 3F0050154404
  5015/5032:
    name: TokenInfo # Version 0, the serial, the maker softcard, the label, and a flag for EID.
    size: 128
    data: 3015 020100 0400 0C08 736F667463617264 8000 03020410
  5015/4401:
    name: AODF # The PIN with the id 01: ASCII, 4 to 8 characters, filled up with 00.
    size: 256
    data: 3032 3009 0C0350494E 030206C0 3003 040101
          A120 301E 0302024C 0A0101 020104 020108 020108 800101 040100 3006 04043F005015
  5015/4402: {name: PrKDF, size: 1024}
  5015/4403: {name: PuKDF, size: 768}
  5015/4404: {name: CDF, size: 1536}
  5015/4946:
    name: OpenSC # The name of its profile, pkcs15.
    size: 128
    data: 0106 706B63733135
