# softcard new geomem.yaml memory.card
template: geomem62

settings:
  pin1: 0000
  pin1_enabled: false
  pin2: 97531

files:
  9F00: {from: notice.txt}
  9F01:
    data:
      0x1000: CA FE
