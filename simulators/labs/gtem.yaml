title: A sound GTEM cell, with a well shielded tap
seed: 1
dut:
  shielding: {5 MHz: 126 dB, 100 MHz: 121 dB, 600 MHz: 112 dB, 750 MHz: 107 dB, 850 MHz: 110 dB, 3 GHz: 104 dB}
