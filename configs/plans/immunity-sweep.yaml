title: Radiated immunity at 10 V/m
bench: gtem-5311
operator: EMC lab
dut: {type: 5 V supply, manufacturer: Example, model: PS5, serial: "00233", size: 0.2 m}
tests:
  - procedure: field-calibration
    with: {field: 10 V/m}
  - procedure: immunity-sweep
    with:
      field: 10 V/m
      monitor: {instrument: meter, query: "MEAS:VOLT:DC?", low: 4.75, high: 5.25}
