# A starting point: probes share no commands. Extend it with those of yours.
title: Generic SCPI field probe
role: probe
identity: {pattern: ".+,.+,"}
errors: SYST:ERR?
setup: ["*CLS"]
witnesses: frequency
timing: {reading: 50 ms}
settings:
  frequency: {set: "SENS:FREQ {value}", get: "SENS:FREQ?", rounding: 1.0e-6}
queries:
  # The last value must be seen to be whole, so that a cut reply cannot pass as a reading.
  field: {query: "READ?", type: numbers, pattern: '.*(?:,|E[-+]\d\d+|INF)'}  # x, y and z in V/m
