title: Cable screening by IEC 61726, standard measurement
bench: reverb
operator: EMC lab
dut: {type: Cable assembly, manufacturer: Example, model: C316, serial: "00912"}
tests:
  - procedure: iec61726-setup
    with: {method: standard, loop: 3 m, wall_distance: 0.8 m, spots: 30}
  - procedure: iec61726-standard
    with: {requirement: 50 dB}
