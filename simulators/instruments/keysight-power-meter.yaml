extends: generic-power-meter
title: Keysight power meters and sensors
identity: Keysight Technologies,{model},{serial},A1.02.04
models:
  U2041XA: [10 MHz, 6 GHz]
  U2043XA: [10 MHz, 18 GHz]
  U2004A: [9 kHz, 6 GHz]
  E4418B: [9 kHz, 110 GHz]
  E4419B: [9 kHz, 110 GHz]
  N1911A: [9 kHz, 110 GHz]
  N1912A: [9 kHz, 110 GHz]
  N1914A: [9 kHz, 110 GHz]
options: {clamps: with-error, signed: true}
commands:
  "UNIT:POWer": {preset: DBM}
  "CALibration:ZERO:AUTO": {does: accept}
  "[SENSe]:MRATe": {state: rate, words: {NORMal: normal, DOUBle: double, FAST: fast}, preset: NORM}
  "[SENSe]:AVERage:COUNt": {state: averages, type: integer, range: [1, 1024], preset: 4}
  "[SENSe]:AVERage:COUNt:AUTO": {state: auto_averages, type: flag, preset: ON}
  "STATus:QUEStionable:CONDition": {reads: overloaded, type: integer, bits: 8}
