# The example bench with what the cell's periodic checks need besides.
extends: gtem-5311
title: GTEM 5311 bench, set up for checks of the cell
instruments:
  network_analyzer: {driver: rs-znb, serial: EX-109, calibration_due: 2030-04-30}
  reflected_meter: {driver: rs-nrp, model: NRP6A, serial: EX-110, calibration_due: 2030-05-31}
paths:
  reflected:  # from the cell's input, back through the coupler, to reflected_meter
    - {name: coupler's reverse arm, loss: 40 dB}
  antenna:  # from the antenna outside the cell to the analyzer
    - {name: antenna cable, loss: {9 kHz: 0.05 dB, 100 MHz: 0.4 dB, 1 GHz: 1.3 dB, 18 GHz: 6 dB}}
