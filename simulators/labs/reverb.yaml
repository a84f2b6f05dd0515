title: A sound reverberation chamber, with a braided cable assembly
seed: 1
dut:
  screening: {500 MHz: 88 dB, 2 GHz: 83 dB, 6 GHz: 74 dB, 18 GHz: 68 dB}
