family: gsm
summary: SIM of GSM 11.11 v3.16.0, phase 1

values:
  phase: 01
  characteristics: 01  # The clock may stop; 5 V.

settings:
  iccid: random
  imsi: 001010123456789
  ki: 465B5CE8B199B49FAA5F0A2EE238A6BC  # Test set 1 of 3GPP TS 55.205.
  opc: CD63CB71954A9F4E48A5994E37A02BAF
  algorithm: comp128v1
  pin1: 1234
  pin1_enabled: false
  puk1: 12345678
  memory: 8192
  atr: 3B0D736F6674636172642D53494D31  # T=0, "softcard-SIM1"
  strict: false

# Unless it says otherwise, a file is read and updated under the PIN, and filled with FF.
files:
  3F00: {name: MF}
  2FE2: {name: ICCID, size: 10, read: always, update: never}

  7F10: {name: TELECOM}
  7F10/6F39: {name: Charging counter, data: 0000}
  7F10/6F3A: {name: ADN, records: 50, record_length: 24}
  7F10/6F3C: {name: SMS, records: 5, record_length: 176, data: 00}
  7F10/6F3D: {name: CCP, records: 5, record_length: 14}

  7F20: {name: GSM}
  7F20/6F07: {name: IMSI, size: 9, update: adm1}
  7F20/6F20: {name: Kc, data: FFFFFFFFFFFFFFFF 07}
  7F20/6F30: {name: PLMNsel, size: 24}
  7F20/6F38: {name: SST, data: CF 3F, update: adm1}  # Services 1, 2 and 4 to 7.
  7F20/6F74: {name: BCCH, size: 16}
  7F20/6F78: {name: ACC, data: 0001, update: adm1}
  7F20/6F7B: {name: FPLMN, size: 12}
  7F20/6F7E: {name: LOCI, data: FFFFFFFF FFFFFF 0000 FF 01}
  7F20/6FAD: {name: AD, data: 00 0000, read: always, update: adm1}
