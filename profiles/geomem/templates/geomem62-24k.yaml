family: geomem
summary: GEOMEM62 memory card with one block of 24576 bytes

settings:
  pin1: 1234
  puk1: 12345678
  pin1_enabled: true
  pin1_can_change: true
  pin1_can_disable: true
  pin1_can_enable: true
  pin2: 5678
  puk2: 12345678
  pin2_enabled: true
  pin2_can_change: true
  pin2_can_disable: true
  pin2_can_enable: true
  pin_tries: 3
  unblock_limit: none
  block_size: 24576
  invalidated: none
  atr: 3B1F18736F6674636172642D47454F4D454D  # T=0, F=372 and D=12, "softcard-GEOMEM"

# A block is read under CHV1, written under CHV2, and filled with FF.
files:
  3F00: {name: MF}
  9F00: {name: Block 0, structure: transparent}
