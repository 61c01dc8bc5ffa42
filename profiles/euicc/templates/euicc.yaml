family: euicc
summary: Empty consumer eUICC of SGP.22 v2.2, to download profiles to

values:
  phase: 02
  characteristics: 31  # The clock may stop; 3 V and 1.8 V.

settings:
  eid: random
  default_smdp: none
  root_smds: smds.invalid
  policy_rules: allowed
  memory: 4194304
  ci_certificate: none
  eum_certificate: none
  euicc_certificate: none
  euicc_key: none
  atr: 3B9F96803FC7828031E073FE211B67736F667445534D27  # T=0, an eUICC, four channels, "softESM"

# A terminal sees these while no profile is enabled.
files:
  3F00: {name: MF}
  2F06: {standard: ARR, records: 4, record_length: 64, sfi: 6}
  2F08: {standard: UMPC, data: 3C 3C 00 0000, sfi: 8}
