extends: common/generator.yaml
title: Keysight MXG and EXG
identity: Agilent Technologies, {model}, {serial}, A.01.80
models:
  N5181A: [100 kHz, 6 GHz]
  N5181B: [9 kHz, 6 GHz]
  N5182A: [100 kHz, 6 GHz]
  N5182B: [9 kHz, 6 GHz]
  N5171B: [9 kHz, 6 GHz]
  N5172B: [9 kHz, 6 GHz]
  N5173B: [9 kHz, 20 GHz]
  N5183B: [9 kHz, 20 GHz]
options: {clamps: with-error, signed: true}
commands:
  "*OPT": {answers: "506,UNT,UNW"}
  "[SOURce]:FREQuency:MODE": {state: frequency_mode, words: {CW|FIXed: fixed}, preset: CW}
  "[SOURce]:PHASe[:ADJust]": {state: phase_rad, range: [-180, 180], preset: 0}
  "[SOURce]:ROSCillator:SOURce:AUTO": {state: auto_reference, type: flag, preset: ON}
  "[SOURce]:POWer[:LEVel][:IMMediate][:AMPLitude]": {state: level_dbm, range: [-144, 19]}
  "[SOURce]:POWer[:LEVel][:IMMediate]:OFFSet": {state: offset_db, range: [-200, 200], preset: 0}
  "OUTPut:MODulation[:STATe]": {state: modulation, type: flag}
  "[SOURce]:AM:INTernal:FREQuency": {state: am_rate_hz, range: [0.1, 2.0e6]}
  "[SOURce]:AM:INTernal:FUNCtion:SHAPe": {state: am_shape, words: {SINE: sine}, preset: SINE}
  "[SOURce]:PULM:SOURce:INTernal": {state: pulse_kind, words: {FRUN: free, SQUare: square}, preset: FRUN}
  "[SOURce]:PULM:INTernal:PERiod": {state: pulse_period_s, range: [3.0e-8, 42]}
  "[SOURce]:PULM:INTernal:FREQuency": {state: pulse_rate_hz, range: [0.1, 1.0e7], preset: 400}
  "[SOURce]:PULM:INTernal:PWIDth": {state: pulse_width_s, range: [2.0e-8, 42]}
  "STATus:QUEStionable:CONDition": {reads: unlevelled, type: integer, bits: 8}
