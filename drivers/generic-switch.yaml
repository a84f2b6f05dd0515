# A starting point: switches share no commands. Extend it with those of yours.
title: Generic SCPI switch
role: switch
identity: {pattern: ".+,.+,"}
errors: SYST:ERR?
setup: ["*CLS"]
witnesses: port
timing: {settle: 30 ms}
settings:
  port: {set: "ROUT:SEL {value}", get: {query: "ROUT:SEL?", pattern: '\+?(\d+)'}}
