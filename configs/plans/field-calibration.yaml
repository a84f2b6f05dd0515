title: Field calibration, 80 MHz to 1 GHz
bench: gtem-5311
operator: EMC lab
tests:
  - procedure: field-calibration
    with: {field: 10 V/m}
