extends: innco-co2000
title: innco CO2000 or CO3000 with an antenna mast
unverified: [halt, polarisation]
identity: {pattern: "CO[23]000"}
channel: {default: 0}
ranges: {angle: null, height: [0.5 m, 6 m]}
timing: {speed: 10}
settings:
  polarisation:
    set: {horizontal: PH, vertical: PV}
    get: {query: "P?", type: flag}
    words: {horizontal: 0, vertical: 1}
    takes: 10 s
commands: {seek: "LD {height} CM NP GO"}
