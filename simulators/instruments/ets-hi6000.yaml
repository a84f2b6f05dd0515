title: ETS-Lindgren HI-60xx
protocol: holaday
identity: SIM 1.00  # the firmware field
models:
  HI-6005: [100 kHz, 6 GHz]
  HI-6006: [100 kHz, 6 GHz]
  HI-6022: [10 kHz, 1 GHz]
  HI-6053: [10 MHz, 40 GHz]
