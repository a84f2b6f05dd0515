title: Radiated emissions from twelve positions
bench: gtem-5311
operator: EMC lab
dut: {type: Set-top box, manufacturer: Example, model: B2, serial: "00562"}
tests:
  - procedure: emissions-multipole
    with: {limit: fcc-15b}
