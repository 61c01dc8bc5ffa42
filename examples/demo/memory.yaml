# Act 3: what the GEOMEM62 becomes.
template: geomem62

settings:
  pin1: 4242
  pin2: 97531

files:
  9F00: {text: "Visitor's pass for the test laboratory"}
  9F01: {from: rules.txt}
  9F02: {size: 4608, fill: 00}  # These are counters, which start at zero.
