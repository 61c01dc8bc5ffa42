# Act 5: what the empty eSIM becomes.
template: euicc

profiles:
  - {from: ../esim/home.yaml, name: Home}
  - {from: ../esim/travel.yaml, name: Travel, enabled: true}
