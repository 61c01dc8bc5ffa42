# Act 2: what the operator changes over the air.
settings:
  spn: Next Network

preferred_networks: [001-01, 262-01, 310-410]
