# A second subscriber, in another network and with other keys.
template: usim
settings:
  iccid: 89999700000000000026
  imsi: 999700000000002
  spn: Travel
  ki: 22222222222222222222222222222222
  opc: 22222222222222222222222222222222
