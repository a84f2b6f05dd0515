# The upper frequency is an option: narrow it with `frequency` in the bench.
title: Keysight MXG and EXG signal generators
role: generator
evidence: drivers
unverified: [pulse_period, pulse_width, offset, frequency_mode]
link: {port: 5025, join: ";:", clear: true}
identity: {pattern: '(Keysight|Agilent) Technologies, *N51[78]\d'}
errors: SYST:ERR?
alarms:
  an unlevelled output or a reverse-power trip: {query: "STAT:QUES:COND?", mask: 8}
setup: ["*CLS"]
initial: {frequency_mode: CW, offset: 0}
witnesses: [output, frequency, level]
ranges: {level: [-110 dBm, 13 dBm]}
models:
  N5181A: {frequency: [100 kHz, 6 GHz]}
  N5181B: {frequency: [9 kHz, 6 GHz], level: [-127 dBm, 18 dBm]}
  N5182A: {frequency: [100 kHz, 6 GHz]}
  N5182B: {frequency: [9 kHz, 6 GHz], level: [-127 dBm, 18 dBm]}
  N5171B: {frequency: [9 kHz, 6 GHz], level: [-127 dBm, 18 dBm]}
  N5172B: {frequency: [9 kHz, 6 GHz], level: [-127 dBm, 18 dBm]}
  N5173B: {frequency: [9 kHz, 20 GHz]}
  N5183B: {frequency: [9 kHz, 20 GHz]}
timing: {settle: 5 ms}
settings:
  frequency_mode: {set: "SOUR:FREQ:MODE {value}", get: "SOUR:FREQ:MODE?"}
  offset: {set: "SOUR:POW:OFFS {value}", get: "SOUR:POW:OFFS?"}
  frequency: {set: "SOUR:FREQ {value}", get: "SOUR:FREQ?", tolerance: 0.01}
  level: {set: "SOUR:POW {value}", get: "SOUR:POW?", tolerance: 0.011}
  output: {set: "OUTP:STAT {value}", get: "OUTP:STAT?"}
  modulation: {set: "OUTP:MOD {value}", get: "OUTP:MOD?"}
  am: {set: {on: ["AM:SOUR INT", "AM:STAT ON"], off: "AM:STAT OFF"}, get: "AM:STAT?"}
  am_depth: {set: "AM:DEPT {value}", get: "AM:DEPT?", tolerance: 0.1}
  am_rate: {set: "AM:INT:FREQ {value}", get: "AM:INT:FREQ?", tolerance: 0.1}
  pulse: {set: {on: ["PULM:SOUR INT", "PULM:SOUR:INT FRUN", "PULM:STAT ON"], off: "PULM:STAT OFF"}, get: "PULM:STAT?"}
  pulse_period: {set: "PULM:INT:PER {value}", get: "PULM:INT:PER?", rounding: 0.001}
  pulse_width: {set: "PULM:INT:PWID {value}", get: "PULM:INT:PWID?", rounding: 0.001}
