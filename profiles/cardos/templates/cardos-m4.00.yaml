template: cardos-m4.01
summary: CardOS/M4.00 with the four packages that OpenSC needs

values:
  version: 02

settings:
  packages: delete-file,pcsc,generate-key-pair,leading-zeroes
  atr: 3BE200FFC11031FE55C8029C
