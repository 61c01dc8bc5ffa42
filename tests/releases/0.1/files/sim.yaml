# softcard new sim.yaml sim.card
template: gsm-sim

settings:
  iccid: 89001010000000000422
  imsi: 001010000000042
  ki: 000102030405060708090A0B0C0D0E0F
  pin1: 0042
  pin1_enabled: true
  spn: Test Network
  smsc: +49 171 0760000

phonebook:
  - {name: Café, number: +33 1 99 00 12 34}
  - {name: Такси, number: +7 495 000 00 00}
  - {name: Balance, number: "*100#"}
  - {name: Conference, number: "+44 20 7946 0000 p 123456789012 #"}

sms:
  - from: Operator
    time: 2026-01-15 09:30:00 +01:00
    text: Welcome to the test network.
  - to: +44 7700 900123
    text: Привет!

preferred_networks: [001-01, 262-01, 310-410]
forbidden_networks: [262-02]

services:
  aoc: off

files:
  7F10/6F44: remove
  7F20/6F3E: {data: 42}
  7F20/6F99: {name: Notes, size: 32, text: Kept in git, read: always, update: adm1}
