template: usim

settings:
  iccid: 89001010000000000018
  pin1_enabled: true
  universal_pin: 4444
  universal_puk: 44444444

files:
  3F00/1111:
    structure: transparent
    size: 1
    read: chv2
    update: always
    invalidate: never
    rehabilitate: never
    attributes:
      arr: ""
  3F00/2222:
    structure: transparent
    size: 1
    read: adm1
    update: never
    invalidate: never
    rehabilitate: never
    attributes:
      arr: ""
  3F00/2F06:
    name: ARR
    data:
      11: 8001019000800102A406830181950108800118A40683010A950108
      12: 800102A406830111950108800119A40683010A950108
  3F00/3333:
    structure: transparent
    size: 1
    read: chv1
    update: adm1
    invalidate: adm1
    rehabilitate: adm1
    attributes:
      arr: ""
  3F00/7F55:
    structure: directory
  3F00/7FF0/6F05:
    name: LI
    update: chv2
    attributes:
      arr: 2F060B
  3F00/7FF1:
    name: Other
    structure: directory
    attributes:
      aid: A000000087100401
  3F00/7FF1/6F01:
    structure: transparent
    size: 3
    read: adm1
    update: universal_pin
    invalidate: adm1
    rehabilitate: adm1
    data: C0FFEE
    attributes:
      arr: 2F060C
      sfi: 01
