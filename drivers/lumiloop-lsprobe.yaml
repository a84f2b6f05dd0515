# The address is that of the vendor's server program, port 10000, with one probe on it.
title: LUMILOOP LSProbe field probe
role: probe
evidence: drivers
unverified: [identity, mode]
protocol: lumiloop
link: {port: 10000, write_end: "\r\n"}
identity: {pattern: "LUMILOOP|LSProbe"}
witnesses: [frequency, laser]
ranges: {frequency: [9 kHz, 6 GHz], field: [0.1 V/m, 1000 V/m], low_band: [9 kHz, 30 MHz]}
timing: {reading: 50 ms}
settings:
  frequency: {set: ":SYST:FREQ {value},0", get: ":SYST:FREQ? 0", rounding: 1.0e-6}
  mode: {set: ":SYST:MOD {value},0", get: ":SYST:MOD? 0", words: {low: 2, high: 0}, takes: 10 s}
  laser: {set: {on: ":SYST:LAS:EN 1,0", off: ":SYST:LAS:EN 0,0"}, get: ":MEAS:RDY? 0", takes: 30 s}
queries:
  serial: {query: ":MEAS:SER? 0", type: text}
  field: {query: ":MEAS:ALL? 0", type: numbers, pattern: "([^,]+),([^,]+),([^,]+),[^,]+"}
