title: Radiated immunity at 10 V/m, 80 to 250 MHz
bench: gtem-5311
operator: EMC lab
dut: {type: 5 V supply, manufacturer: Example, model: PS5, serial: "00233", size: 0.2 m}
tests:  # without their frequencies, both run on to 1 GHz
  - procedure: field-calibration
    with:
      frequencies: {from: 80 MHz, to: 250 MHz, step: 1 %}
      field: 10 V/m
  - procedure: immunity-sweep
    with:
      frequencies: {from: 80 MHz, to: 250 MHz, step: 1 %}
      field: 10 V/m
      monitor: {instrument: meter, query: "MEAS:VOLT:DC?", low: 4.75, high: 5.25}
