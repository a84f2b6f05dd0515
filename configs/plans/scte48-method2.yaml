title: Tap shielding by SCTE 48-1, Method 2
bench: gtem-5311
operator: EMC lab
dut: {type: 4-way tap, manufacturer: Example, model: T4, serial: "00417"}
tests:
  - procedure: scte48-verification
  - procedure: scte48-method2
    with: {ports: [in, tap1], requirement: 100 dB}
