# A meter's range is its sensor's: narrow it with `frequency` in the bench.
title: Keysight U2000 sensors, and EPM and P-series meters
role: power_meter
evidence: drivers
unverified: [power]
link: {join: ";:", clear: true, timeout: 10 s}
identity: {pattern: '(Keysight|Agilent|Hewlett).*, *([UL]20\d\d|E441[89]|N191[1-4])'}
channel: {default: 1, pattern: "[12]"}
errors: SYST:ERR?
alarms:
  an overload, stale data, or that it needs zeroing: {query: "STAT:QUES:COND?", mask: 0x108}
setup: ["*CLS"]
initial: {continuous: off, unit: W}
witnesses: [unit, frequency]
models:
  U2041XA: {frequency: [10 MHz, 6 GHz]}
  U2043XA: {frequency: [10 MHz, 18 GHz]}
  U2004A: {frequency: [9 kHz, 6 GHz]}
  E4418B: {frequency: [9 kHz, 110 GHz]}
  E4419B: {frequency: [9 kHz, 110 GHz]}
  N1911A: {frequency: [9 kHz, 110 GHz]}
  N1912A: {frequency: [9 kHz, 110 GHz]}
  N1914A: {frequency: [9 kHz, 110 GHz]}
timing: {reading: 20 ms}
settings:
  continuous: {set: "INIT{channel}:CONT {value}", get: "INIT{channel}:CONT?"}
  unit: {set: "UNIT{channel}:POW {value}", get: "UNIT{channel}:POW?", words: {W: W}}
  frequency: {set: "SENS{channel}:FREQ {value}", get: "SENS{channel}:FREQ?", tolerance: 1000, rounding: 1.0e-6}
queries:
  power: {query: "READ{channel}?", pattern: '[-+]?[\d.]+E[-+]\d\d+'}
