title: R&S SMB100A signal generator
role: generator
evidence: manual
unverified: [offset]
link: {port: 5025, join: ";:", clear: true}
identity: {pattern: SMB100A}
errors: SYST:ERR?
setup: ["*CLS"]
initial: {frequency_mode: CW, offset: 0}
witnesses: [output, frequency, level]
ranges: {level: [-120 dBm, 18 dBm]}
models:  # by frequency option
  SMB100A: {frequency: [9 kHz, 6 GHz]}
  SMB100A-B101: {frequency: [9 kHz, 1.1 GHz]}
  SMB100A-B102: {frequency: [9 kHz, 2.2 GHz]}
  SMB100A-B103: {frequency: [9 kHz, 3.2 GHz]}
  SMB100A-B112: {frequency: [100 kHz, 12.75 GHz]}
  SMB100A-B120: {frequency: [100 kHz, 20 GHz]}
timing: {settle: 5 ms}
settings:
  frequency_mode: {set: "SOUR:FREQ:MODE {value}", get: "SOUR:FREQ:MODE?"}
  offset: {set: "SOUR:POW:OFFS {value}", get: "SOUR:POW:OFFS?"}
  frequency: {set: "SOUR:FREQ:CW {value}", get: "SOUR:FREQ:CW?", tolerance: 0.01}
  level: {set: "SOUR:POW {value}", get: "SOUR:POW?", tolerance: 0.011, limit: "SOUR:POW:LIM?"}
  output: {set: "OUTP:STAT {value}", get: "OUTP:STAT?"}
  modulation: {set: "SOUR:MOD:STAT {value}", get: "SOUR:MOD:STAT?"}
  am: {set: {on: "AM:SOUR INT;:LFO:SHAP SINE;:AM:STAT ON", off: "AM:STAT OFF"}, get: "AM:STAT?"}
  am_depth: {set: "AM:DEPT {value}", get: "AM:DEPT?", tolerance: 0.1}
  am_rate: {set: "LFO:FREQ {value}", get: "LFO:FREQ?", tolerance: 0.1}
  pulse: {set: {on: "PULM:SOUR INT;:PULM:STAT ON", off: "PULM:STAT OFF"}, get: "PULM:STAT?"}
  pulse_period: {set: "PULM:PER {value}", get: "PULM:PER?", rounding: 0.001}
  pulse_width: {set: "PULM:WIDT {value}", get: "PULM:WIDT?", rounding: 0.001}
