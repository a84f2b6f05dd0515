# An example bench. It names no address, so it runs only with --simulate. To use it in a lab, copy
# it, put in your own figures, and give each instrument its VISA resource as `address`.
title: Fully anechoic room, 3 m
lab: anechoic
shared_reference: true
room:
  model: Ferrite room
  serial: EX-300
  distance: 3 m
  height: 1.5 m  # of the device's centre
  antenna:
    model: Broadband antenna
    serial: EX-301
    calibration_due: 2030-04-30
    factor: &factor {30 MHz: 18 dB, 80 MHz: 8 dB, 200 MHz: 10.5 dB, 1 GHz: 23.5 dB, 6 GHz: 38.5 dB}
  transmit_antenna:
    model: Broadband antenna
    serial: EX-302
    calibration_due: 2030-04-30
    factor: *factor
instruments:
  generator: {driver: rs-smb100a, model: SMB100A, serial: EX-303, calibration_due: 2030-03-31}
  analyzer: {driver: rs-fsv, model: FSV-7, serial: EX-304, calibration_due: 2030-02-28, max_input: 30 dBm}
  turntable: {driver: ets-2090, model: "2090", serial: EX-305}
  mast: {driver: ets-2090-mast, serial: EX-306}
paths:
  drive:  # from the generator to the transmitting antenna
    - {name: cable and matching pad, loss: {9 kHz: 6 dB, 100 MHz: 6.5 dB, 1 GHz: 7.7 dB, 6 GHz: 10.5 dB}}
  emissions:  # from the antenna to the analyzer
    - {name: antenna cable, loss: {9 kHz: 0.05 dB, 100 MHz: 0.5 dB, 1 GHz: 1.7 dB, 6 GHz: 4.5 dB}}
    - {name: preamplifier, gain: 28 dB}
