extends: ets-hi6000
title: ETS-Lindgren HI-61xx laser-powered field probe
link: {timeout: 15 s, serial: {baud: 115200, bits: 8, parity: none}}
identity: {pattern: '^:I61\d\d.{26}N$'}  # asking starts the laser, and it answers once it is up
models:
  HI-6105: {frequency: [100 kHz, 6 GHz], field: [0.5 V/m, 800 V/m]}
  HI-6122: {frequency: [10 kHz, 1 GHz], field: [2 V/m, 800 V/m]}
  HI-6153: {frequency: [10 MHz, 40 GHz], field: [2 V/m, 800 V/m]}
