extends: ets-2090
title: ETS-Lindgren 2090 with an antenna tower
unverified: [polarisation]
ranges: {angle: null, height: [0.5 m, 6 m]}
timing: {speed: 10}
settings:
  polarisation:
    set: {horizontal: PH, vertical: PV}
    get: {query: "P?", type: flag}
    words: {horizontal: 1, vertical: 0}
    takes: 10 s
commands: {seek: "SK {height}"}  # in centimetres
