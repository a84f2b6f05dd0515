# A starting point, in SCPI's own words. Extend it, and let gtemlab doctor show what to change.
title: Generic SCPI amplifier
role: amplifier
identity: {pattern: ".+,.+,"}
errors: SYST:ERR?
setup: ["*CLS"]
witnesses: operate
timing: {settle: 0.5 s}
settings:
  operate: {set: "OUTP:STAT {value}", get: "OUTP:STAT?", takes: 5 s}
