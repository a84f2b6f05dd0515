title: Generic SCPI stirrer
identity: gtemlab,stirrer,{serial},1.0
commands:
  POSition: {does: seek_round, reads: position_deg, type: number, range: [0, 360]}
  ROTate: {does: rotate}
  ABORt: {does: stop}
  MOVing: {reads: moving, type: flag}
