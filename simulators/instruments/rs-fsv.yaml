title: R&S FSV
identity: Rohde&Schwarz,{model},1307.9002K07/{serial},2.30 SP1
models:
  FSV-7: [10 Hz, 7 GHz]
  FSV-4: [10 Hz, 4 GHz]
  FSV-13: [10 Hz, 13.6 GHz]
  FSV-30: [10 Hz, 30 GHz]
commands:
  "INSTrument[:SELect]": {state: mode, words: {SANalyzer: analyzer}, preset: SAN}
  "INITiate:CONTinuous": {state: continuous, type: flag}
  "INITiate[:IMMediate]": {does: start}
  "CALCulate:UNIT:POWer": {state: unit, words: {DBM: dbm}, preset: DBM}
  "[SENSe]:FREQuency:CENTer": {state: centre_hz}
  "[SENSe]:FREQuency:SPAN": {state: span_hz, range: [0, 3.0e10]}
  "[SENSe]:BANDwidth[:RESolution]": {state: bandwidth_hz, range: [1, 1.0e7]}
  "[SENSe]:BANDwidth[:RESolution]:TYPE": {state: emi_filter, words: {NORMal: false, PULSe: true}}
  "[SENSe]:SWEep:POINts": {state: points, type: integer, range: [101, 32001]}
  "[SENSe]:SWEep:TIME": {state: sweep_time_s, range: [1.0e-6, 16000]}
  "[SENSe]:SWEep:COUNt": {state: count, type: integer, range: [0, 32767]}
  "[SENSe]:DETector[:FUNCtion]":
    state: detector
    words: {POSitive: peak, QPEak: quasi-peak, AVERage: average, RMS: rms, SAMPle: sample}
  "INPut:ATTenuation": {state: attenuation_db, range: [0, 75]}
  "DISPlay[:WINDow]:TRACe:Y[:SCALe]:RLEVel": {state: reference_dbm, range: [-130, 60], preset: -10}
  "DISPlay[:WINDow]:TRACe:MODE": {state: max_hold, words: {WRITe: false, MAXHold: true}}
  "FORMat[:DATA]": {state: data_format, words: {ASCii: ascii, "REAL,32": <f4}, preset: ASC}
  "TRACe[:DATA]": {reads: trace_dbm, type: trace}
  "STATus:QUEStionable:POWer:CONDition": {reads: overloaded, type: flag, bits: 1}
  "OUTPut[:STATe]": {state: output, type: flag}
  "SOURce:POWer": {state: level_dbm, range: [-60, 0]}
