title: Radiated emissions from three positions
bench: gtem-5311
operator: EMC lab
dut: {type: Set-top box, manufacturer: Example, model: B2, serial: "00562"}
tests:
  - procedure: emissions-three-axis
    with: {limit: fcc-15b}
