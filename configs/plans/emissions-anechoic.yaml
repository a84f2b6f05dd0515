title: Radiated emissions in a fully anechoic room
bench: anechoic-room
operator: EMC lab
dut: {type: Set-top box, manufacturer: Example, model: B2, serial: "00562"}
tests:
  - procedure: emissions-anechoic
    with: {limit: fcc-15b}
