title: R&S OSP switch platform
role: switch
evidence: manual
link: {join: ";:"}
identity: {pattern: "Rohde.*Schwarz, *OSP"}
channel: {default: F01M01-01, pattern: '(?P<module>F\d\d[AM]\d\d)-(?P<relay>\d\d)'}
errors: SYST:ERR?
setup: ["*CLS"]
witnesses: port
timing: {settle: 30 ms}
settings:
  # On a monostable relay the read-back shows only the control line.
  port:
    set: "ROUT:CLOS (@{module}({value}{relay}))"
    get: {query: "ROUT:CLOS? (@{module}({value}{relay}))", type: flag}
    words: {0: "00", 1: "01", 2: "02", 3: "03", 4: "04", 5: "05", 6: "06", 7: "07", 8: "08"}
