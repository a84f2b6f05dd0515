title: Generic SCPI stirrer
role: stirrer
evidence: unverified
identity: {pattern: "^[^,]+,[^,]+,[^,]*,"}
errors: SYST:ERR?
setup: ["*CLS"]
timing: {settle: 0.25 s}  # until the paddle stops swaying, or is up to speed
commands: {seek: "POS {angle}", rotate: ROT, halt: ABOR}
queries:
  position: "POS?"
  moving: {query: "MOV?", type: flag}
