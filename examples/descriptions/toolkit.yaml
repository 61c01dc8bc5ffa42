# softcard run --card toolkit.yaml --modem modem -- YOUR-PROGRAM
template: usim

toolkit:
  title: Test Network
  items:
    - name: Balance
      steps:
        - display: Your balance is 12.50
    - name: Top up
      steps:
        - {input: Voucher code, as: code, digits: true, min: 4, max: 12}
        - confirm: Redeem {code}?
        - display: Voucher {code} is on its way
        - {sms: "TOPUP {code}", to: 1234, say: Sending}
    - name: Help
      steps:
        - menu: Help
          items:
            - name: Call us
              steps:
                - {call: +44 7700 900000, say: "Call the help desk?"}
            - name: Web site
              steps:
                - browser: https://example.com/help
            - name: My number
              steps:
                - {ussd: "*#100#", as: reply}
                - display: "{reply}"
