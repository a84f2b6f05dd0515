title: LUMILOOP LSProbe
protocol: lumiloop
identity: LUMILOOP,LSProbe,simulated
options: {line_end: "\r\n"}
commands:
  "SYSTem:COUnt": {answers: "1"}
  "SYSTem:LASer:ENable": {state: laser, type: flag, preset: OFF}
  "SYSTem:MODe": {state: mode, type: integer, range: [0, 3], preset: 0}
  "SYSTem:FREQuency": {state: frequency_hz, range: [10, 8.2e9], preset: 1 GHz}
