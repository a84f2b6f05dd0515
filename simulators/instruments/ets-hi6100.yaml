extends: ets-hi6000
title: ETS-Lindgren HI-61xx
models:
  HI-6105: [100 kHz, 6 GHz]
  HI-6122: [10 kHz, 1 GHz]
  HI-6153: [10 MHz, 40 GHz]
options: {laser: true}
