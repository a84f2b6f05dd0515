title: R&S NRP
identity: ROHDE&SCHWARZ,{model},{serial},02.30
models:
  NRP6A: [8 kHz, 6 GHz]
  NRP18A: [8 kHz, 18 GHz]
  NRP18S: [10 MHz, 18 GHz]
commands:
  "INITiate:CONTinuous": {state: continuous, type: flag}
  "INITiate[:IMMediate]": {does: start}
  "FETCh": {reads: result_w}
  "UNIT:POWer": {state: unit, words: {W: watt}, preset: W}
  "[SENSe]:FREQuency": {state: frequency_hz}
  "[SENSe]:FUNCtion": {state: function, words: {"POWer:AVG": average}, preset: "POW:AVG"}
  "[SENSe]:AVERage:COUNt": {state: averages, type: integer, range: [1, 65536], preset: 4}
  "[SENSe]:AVERage:COUNt:AUTO": {state: auto_averages, type: flag, preset: ON}
  "[SENSe]:AVERage[:STATe]": {state: averaging, type: flag, preset: ON}
  "[SENSe]:AVERage:TCONtrol": {state: control, words: {MOVing: moving, REPeat: repeat}, preset: REP}
