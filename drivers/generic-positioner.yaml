# A starting point: controllers share no commands. Extend it with those of yours.
title: Generic SCPI turntable or lift
role: positioner
identity: {pattern: ".+,.+,"}
errors: SYST:ERR?
setup: ["*CLS"]
commands: {seek: "POS {angle}", halt: ABOR}
queries:
  position: "POS?"
  moving: {query: "MOV?", type: flag}
