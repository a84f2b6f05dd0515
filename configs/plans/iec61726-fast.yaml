title: Cable screening by IEC 61726, fast measurement
bench: reverb
operator: EMC lab
dut: {type: Cable assembly, manufacturer: Example, model: C316, serial: "00912"}
tests:
  - procedure: iec61726-setup
    with: {method: fast, loop: 3 m, wall_distance: 0.8 m}
  - procedure: iec61726-fast
    with: {requirement: 50 dB}
