title: Checks of the set-up for IEC 61726
bench: reverb
operator: EMC lab
dut: {type: Cable assembly, manufacturer: Example, model: C316, serial: "00912"}
tests:
  - procedure: iec61726-setup
    with: {loop: 3 m, wall_distance: 0.8 m, dynamic_range: 90 dB, spots: 20}
