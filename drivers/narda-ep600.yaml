title: Narda EP-60x field probe
role: probe
evidence: manual
protocol: narda
link: {write_end: "", read_end: ";", serial: {baud: 9600}}
identity: {query: "#00?v*", pattern: 'vEP60\d:'}
setup: "#00e 10799*"  # else it turns itself off after three idle minutes, and cannot be woken
models:
  EP-601: {frequency: [10 kHz, 9.25 GHz], field: [0.5 V/m, 500 V/m]}
  EP-600: {frequency: [100 kHz, 9.25 GHz], field: [0.14 V/m, 140 V/m]}
  EP-602: {frequency: [10 kHz, 9.25 GHz], field: [1.5 V/m, 1500 V/m]}
  EP-603: {frequency: [300 kHz, 18 GHz], field: [0.17 V/m, 170 V/m]}
  EP-604: {frequency: [300 kHz, 26.5 GHz], field: [0.4 V/m, 800 V/m]}
timing: {reading: 50 ms}
settings:
  # One message sets the frequency, in steps of 10 kHz, and is answered with it, in MHz.
  frequency: {set: [], get: {query: "#00k {value}*", scale: 1.0e6}, step: 1.0e4, tolerance: 5001, rounding: 1.0e-6}
queries:
  field: {query: "#00?A*", type: numbers}
  battery_volts: {query: "#00?b*", scale: 0.0046875}
