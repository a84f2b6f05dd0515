extends: common/generator.yaml
title: R&S SMB100A
identity: Rohde&Schwarz,SMB100A,1406.6000k02/{serial},3.1.19.15-3.20.390.24
models:
  SMB100A: [9 kHz, 6 GHz]
  SMB100A-B101: [9 kHz, 1.1 GHz]
  SMB100A-B102: [9 kHz, 2.2 GHz]
  SMB100A-B103: [9 kHz, 3.2 GHz]
  SMB100A-B112: [100 kHz, 12.75 GHz]
  SMB100A-B120: [100 kHz, 20 GHz]
commands:
  "*OPT": {answers: "SMB-K22,SMB-K23"}
  "SYSTem:DISPlay:UPDate": {state: display, type: flag, preset: ON}
  "[SOURce]:FREQuency:MODE": {state: frequency_mode, words: {CW|FIXed: fixed}, preset: CW}
  "[SOURce]:PHASe": {state: phase_deg, range: [-720, 720], preset: 0}
  "[SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]": {state: level_dbm, range: [-145, 30]}
  "[SOURce]:POWer:POWer": {state: level_dbm, range: [-145, 30]}
  "[SOURce]:POWer[:LEVel][:IMMediate]:OFFSet": {state: offset_db, range: [-100, 100], preset: 0}
  "[SOURce]:POWer:LIMit[:AMPLitude]": {state: limit_dbm, range: [-145, 30], preset: 30}
  "[SOURce]:MODulation[:ALL][:STATe]": {state: modulation, type: flag}
  "[SOURce]:LFOutput:FREQuency": {state: am_rate_hz, range: [0.1, 1.0e6]}
  "[SOURce]:LFOutput:SHAPe": {state: am_shape, words: {SINE: sine, SQUare: square}, preset: SINE}
  "[SOURce]:PULM:PERiod": {state: pulse_period_s, range: [4.0e-8, 85]}
  "[SOURce]:PULM:WIDTh": {state: pulse_width_s, range: [1.0e-8, 1]}
