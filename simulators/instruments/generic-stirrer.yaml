title: Generic SCPI stirrer
identity: gtemlab,stirrer,{serial},1.0
commands:
  POSition: {state: target_deg, reads: position_deg}
  ROTate: {does: rotate}
  ABORt: {does: stop}
  MOVing: {reads: moving, type: flag}
