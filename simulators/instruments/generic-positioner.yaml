title: Plain SCPI positioner
identity: gtemlab,simulated positioner,{serial},1
commands:
  "POSition": {does: seek, reads: position_deg, type: number, range: [-1000, 1000]}
  "MOVing": {reads: moving, type: flag}
  "ABORt": {does: stop}
