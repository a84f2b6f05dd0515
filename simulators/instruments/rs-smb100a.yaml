title: R&S SMB100A
identity: Rohde&Schwarz,SMB100A,1406.6000k02/{serial},3.1.19.15-3.20.390.24
models:
  SMB100A: [9 kHz, 6 GHz]
  SMB100A-B112: [100 kHz, 12.75 GHz]
  SMB100A-B120: [100 kHz, 20 GHz]
commands:
  "[SOURce]:FREQuency[:CW]": {state: frequency_hz}
  "[SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]": {state: level_dbm, range: [-145, 30]}
  "OUTPut[:STATe]": {state: output, type: flag}
  "[SOURce]:MODulation[:ALL][:STATe]": {state: modulation, type: flag}
  "[SOURce]:AM:STATe": {state: am, type: flag}
  "[SOURce]:AM[:DEPTh]": {state: am_depth_percent, range: [0, 100]}
  "[SOURce]:AM:SOURce": {state: am_source, words: {INTernal: internal, EXTernal: external}, preset: INT}
  "[SOURce]:LFOutput:FREQuency": {state: am_rate_hz, range: [0.1, 1.0e6]}
  "[SOURce]:LFOutput:SHAPe": {state: am_shape, words: {SINE: sine, SQUare: square}, preset: SINE}
  "[SOURce]:PULM:STATe": {state: pulse, type: flag}
  "[SOURce]:PULM:SOURce": {state: pulse_source, words: {INTernal: internal, EXTernal: external}, preset: INT}
  "[SOURce]:PULM:PERiod": {state: pulse_period_s, range: [4.0e-8, 85]}
  "[SOURce]:PULM:WIDTh": {state: pulse_width_s, range: [1.0e-8, 1]}
