family: cardos
summary: CardOS/M4.01, formatted and ready for OpenSC

values:
  version: 03

settings:
  phase: administration
  serial: random
  start_key: FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
  package_key: FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
  packages: none
  atr: 3BF29800FFC11031FE55C80315

# Every condition of the MF is "always", which OpenSC needs.
files:
  3F00: {name: MF, body: 1024}
