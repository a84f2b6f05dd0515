extends: generic-positioner
title: Plain SCPI mast
identity: gtemlab,simulated mast,{serial},1
state: {speed: 10}
options: {parked_at: 100}
commands:
  "POLarization": {state: polarisation, words: {HORizontal: horizontal, VERTical: vertical}}
