template: gsm-sim-phase1

settings:
  iccid: 8900101748054046813
  pin1_enabled: true

codes:
  pin1:
    tries_left: 0
