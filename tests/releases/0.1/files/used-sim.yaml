template: gsm-sim

settings:
  iccid: 89001010000000000422
  imsi: 001010000000042
  ki: 000102030405060708090A0B0C0D0E0F
  pin1: 9999
  pin1_enabled: true
  spn: Test Network
  smsc: +491710760000

phonebook:
  - name: Café
    number: +33199001234
  - name: Такси
    number: +74950000000
  - name: Balance
    number: "*100#"
  - name: Conference
    number: +442079460000p123456789012#
  - record: 9
    name: "Lab "
    number: 1234

sms:
  - from: Operator
    status: unread
    time: 2026-01-15 09:30:00 +01:00
    text: Welcome to the test network.
  - to: +447700900123
    status: sent
    text: Привет!

preferred_networks:
  - 001-01
  - 262-01
  - 310-410

forbidden_networks:
  - 262-02

codes:
  pin2:
    tries_left: 2

files:
  3F00/7F10/6F44: remove
  3F00/7F20/1111:
    structure: transparent
    size: 16
    read: chv1
    update: adm1
    invalidate: adm1
    rehabilitate: adm1
  3F00/7F20/6F38:
    name: SST
    data: FF3DFFFF3F00000C300CF0C3F0FF00
  3F00/7F20/6F39:
    name: ACM
    data:
      1: 000007
  3F00/7F20/6F3E:
    name: GID1
    data: 42FFFFFF
  3F00/7F20/6F3F:
    name: GID2
    active: false
  3F00/7F20/6F99:
    name: Notes
    structure: transparent
    size: 32
    read: always
    update: adm1
    invalidate: adm1
    rehabilitate: adm1
    data: 4B65707420696E20676974FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
