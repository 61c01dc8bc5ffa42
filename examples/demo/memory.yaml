# Act 3: what the GEOMEM62 becomes.
template: geomem62

settings:
  pin1: 4242
  pin2: 97531
  block_size: 1024

files:
  9F00: {text: "Visitor's pass for the test laboratory"}
  9F01: {from: rules.txt}
  9F02: {from: visits.txt}
