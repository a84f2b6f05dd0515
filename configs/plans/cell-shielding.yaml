title: Shielding of the cell
bench: gtem-5311-care
operator: EMC lab
tests:
  - procedure: cell-shielding
    with:
      frequencies: [150 kHz, 15 MHz, 350 MHz, 900 MHz]  # the bands that the amplifier covers
      positions: [door, connector panel]
      antennas:  # the manual's typical figures; put in your own calibrations
        - {type: loop, factor: {15 kHz: 13 dB, 150 kHz: -1 dB, 15 MHz: -18 dB}}
        - {type: rod, factor: {15 kHz: 81 dB, 150 kHz: 60 dB, 15 MHz: 23 dB}}
        - {type: log-periodic, gain: {200 MHz: 4 dB, 350 MHz: 4 dB, 900 MHz: 6 dB, 1 GHz: 6 dB}}
