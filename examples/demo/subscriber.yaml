# Act 1: what the blank SIM becomes.
template: usim-operator

settings:
  strict: false  # A strict card takes no number by a command.
  iccid: 89001010000000000422
  imsi: 001010000000042
  ki: 000102030405060708090A0B0C0D0E0F
  opc: 303132333435363738393A3B3C3D3E3F
  pin1: 4242
  pin1_enabled: true
  spn: Test Network
  kic1: 101112131415161718191A1B1C1D1E1F
  kid1: 202122232425262728292A2B2C2D2E2F

phonebook:
  - name: Reception
    number: +44 20 7946 0000
    numbers: [{number: +44 20 7946 0001, label: Fax}]
    emails: [reception@example.com]
  - name: Help desk
    number: +1 202 555 0101
    numbers: [{number: +1 202 555 0102, label: Night}]
    emails: [help@example.com]
  - {name: Café, number: +33 1 99 00 12 34, emails: [cafe@example.com]}
  - {name: Такси, number: +7 495 000 00 00}
  - {name: فندق, number: +44 20 7946 0002}
  - {name: Balance, number: "*100#"}
