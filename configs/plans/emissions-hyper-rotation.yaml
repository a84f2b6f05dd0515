title: Radiated emissions in a hyper-rotated cell
bench: gtem-hyper-rotated
operator: EMC lab
dut: {type: Set-top box, manufacturer: Example, model: B2, serial: "00562"}
tests:
  - procedure: emissions-hyper-rotation
    with: {limit: fcc-15b}
