extends: gtem
ideal: true
dut: {shielding: 104 dB}
faults:
  - {kind: interlock, instrument: amplifier, command: "RF:ON", at: 12}
