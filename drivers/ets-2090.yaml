title: ETS-Lindgren 2090 positioning controller
role: positioner
evidence: manual
identity: {pattern: "EMCO,2090"}
setup: [N2]  # without it the decimals of a target are dropped
ranges: {angle: [-180 deg, 360 deg]}
timing: {speed: 6}
commands: {seek: "SK {angle}", halt: ST}
queries:
  position: {query: "CP?", pattern: '[-+]?\d+(?:\.\d)?'}
  done: {query: "*OPC?", type: flag}
  moving: {query: "DIR?", type: flag, mask: 0xFF}
