title: Validation of the reverberation chamber
bench: reverb
operator: EMC lab
tests:
  - procedure: reverb-validation
    with:
      frequencies: [150 MHz, 300 MHz, 500 MHz, 1 GHz, 2 GHz]
      positions: 24
      usable_from: 500 MHz
