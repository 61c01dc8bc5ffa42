template: cardos-m4.01
summary: CardOS V4.3B, formatted and ready for OpenSC, with RSA up to 2048 bits

values:
  version: 08

settings:
  atr: 3BF2180002C10A31FE58C80874
