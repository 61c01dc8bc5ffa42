# Act 1: what the blank SIM becomes.
template: gsm-sim-programmable

settings:
  iccid: 89001010000000000422
  imsi: 001010000000042
  ki: 000102030405060708090A0B0C0D0E0F
  pin1: 4242
  pin1_enabled: true
  spn: Test Network
  kic1: 101112131415161718191A1B1C1D1E1F
  kid1: 202122232425262728292A2B2C2D2E2F

phonebook:
  - {name: Café, number: +33 1 99 00 12 34}
  - {name: Такси, number: +7 495 000 00 00}
  - {name: Balance, number: "*100#"}
  - {name: Help desk, number: +44 20 7946 0000}
