template: geomem62-24k
summary: GEOMEM62 memory card with five blocks of 4608 bytes

settings:
  block_size: 4608

files:
  9F01: {name: Block 1, structure: transparent}
  9F02: {name: Block 2, structure: transparent}
  9F03: {name: Block 3, structure: transparent}
  9F04: {name: Block 4, structure: transparent}
