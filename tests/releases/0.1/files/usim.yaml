# softcard new usim.yaml usim.card
template: usim

settings:
  iccid: 89001010000000000430
  imsi: 001010000000043
  ki: 000102030405060708090A0B0C0D0E0F
  opc: 101112131415161718191A1B1C1D1E1F
  sqn: 64

phonebook:
  - {name: Voicemail, number: 3311}

operator_networks: [001-01 E-UTRAN UTRAN]

usim_services:
  27: off  # No Kc beside CK and IK.

files:
  7FF0/6F99: {name: Notes, size: 16, sfi: 29, text: Hello, read: chv2, update: chv2}
