extends: common/analyzer.yaml
title: Siglent SSA3000X
identity: Siglent Technologies,{model},{serial},1.3.9.8
models:
  SSA3032X: [9 kHz, 3.2 GHz]
  SSA3021X: [9 kHz, 2.1 GHz]
  SSA3015X Plus: [9 kHz, 1.5 GHz]
  SSA3021X Plus: [9 kHz, 2.1 GHz]
  SSA3032X Plus: [9 kHz, 3.2 GHz]
  SSA3075X Plus: [9 kHz, 7.5 GHz]
state: {points: 751, centre_hz: 7.5e8, span_hz: 1.5e9, keeps_hold: 1, retrace_s: 0.015}
options: {clamps: silently, long_words: true, trace_style: trailing-comma}
commands:
  "[SENSe]:FREQuency:SPAN:ZERO": {does: zero_span}
  "[SENSe]:BWIDth[:RESolution]": {state: bandwidth_hz, range: [1, 1.0e6], steps: [1, 3]}
  "[SENSe]:FILTer:TYPE": {state: emi_filter, words: {GAUSS: false, EMI: true}}
  "[SENSe]:SWEep:POINts": {state: points, type: integer, range: [751, 751]}
  "[SENSe]:SWEep:TIME": {range: [1.0e-6, 3000]}
  "[SENSe]:SWEep:COUNt": {state: count, type: integer, range: [1, 99999]}
  "[SENSe]:AVERage:TYPE": {state: averaging, words: {LOGPower: average, POWer: rms, VOLTage: average}}
  "[SENSe]:DETector:TRACe[:FUNCtion]":
    state: detector
    words: {POSitive: peak, NORMAL: peak, NEGative: sample, SAMPle: sample, AVERage: averaged, QUASi: quasi-peak}
  "[SENSe]:POWer[:RF]:ATTenuation": {state: attenuation_db, type: integer, range: [0, 51]}
  "[SENSe]:POWer[:RF]:ATTenuation:AUTO": {state: auto_attenuation, type: flag, preset: ON}
  "[SENSe]:POWer[:RF]:GAIN[:STATe]": {state: preamplifier, type: flag}
  "DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel": {state: reference_dbm, range: [-100, 30], preset: 0}
  "DISPlay:WINDow:TRACe:Y[:SCALe]:RLEVel:OFFSet": {state: reference_offset_db, range: [-300, 300]}
  "TRACe:MODE":
    state: trace_mode
    words: {WRITe: write, MAXHold: max, MINHold: min, VIEW: view, BLANk: view, AVERage: average}
  "TRACe:SWEep:STATe": {reads: swept, type: flag}
  "FORMat[:TRACe][:DATA]": {state: number_format, words: {ASCii: ascii, REAL: f4}}
  "TRACe[:DATA]": {reads: trace, type: trace, words: {"1": trace}}
  "OUTPut[:STATe]": {state: output, type: flag}
  "SOURce:POWer[:LEVel][:IMMediate][:AMPLitude]": {state: level_dbm, range: [-20, 0]}
