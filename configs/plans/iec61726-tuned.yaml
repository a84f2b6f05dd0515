title: Cable screening by IEC 61726, stepped stirrer
bench: reverb
operator: EMC lab
dut: {type: Cable assembly, manufacturer: Example, model: C316, serial: "00912"}
tests:
  - procedure: iec61726-setup
    with: {method: tuned, loop: 3 m, wall_distance: 0.8 m, spots: 20, bandwidth: 100 Hz}
  - procedure: iec61726-tuned
    with: {requirement: 50 dB, positions: 100, bandwidth: 100 Hz}
