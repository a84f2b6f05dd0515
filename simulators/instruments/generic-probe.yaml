title: Plain SCPI field probe
identity: gtemlab,simulated probe,{serial},1
state: {frequency_hz: 1.0e9}
commands:
  "[SENSe]:FREQuency": {state: frequency_hz}
  "READ": {reads: field_v_m, type: trace}
