# Act 4: what the CardOS card becomes.
template: cardos-token

settings:
  phase: operational
  pin: 4242
  label: Test laboratory
  subject: CN=Test laboratory
