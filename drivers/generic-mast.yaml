extends: generic-positioner
title: Generic SCPI antenna mast
ranges: {height: [0.5 m, 6 m]}
timing: {speed: 10}
settings:
  polarisation: {set: "POL {value}", get: "POL?", words: {horizontal: HOR, vertical: VERT}, takes: 10 s}
commands: {seek: "POS {height}"}  # in centimetres
