template: gsm-sim
summary: Blank SIM that pySim-prog detects and programs as a sysmosim-gr1

settings:
  iccid: none
  imsi: none
  ki: FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
  opc: FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF
  adm1: 4444444444444444
  adm1_level: 5
  spn: none
  atr: 3B991800118822334455667760
