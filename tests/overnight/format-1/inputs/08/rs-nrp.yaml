title: R&S NRP power sensor
role: power_meter
evidence: manual
unverified: [power]  # that FETCH? waits for the result: the vendor's example polls first
link: {join: ";:", clear: true}
identity: {pattern: "Rohde.Schwarz,NRP"}
errors: SYST:ERR?
setup: ["*CLS", 'SENS:FUNC "POW:AVG"', "SENS:AVER:COUN:AUTO OFF", "SENS:AVER:COUN 2", "SENS:AVER:STAT ON", "SENS:AVER:TCON REP"]
initial: {continuous: off, unit: W}
witnesses: frequency
models:
  NRP6A: {frequency: [8 kHz, 6 GHz]}
  NRP18A: {frequency: [8 kHz, 18 GHz]}
  NRP8S: {frequency: [10 MHz, 8 GHz]}
  NRP18S: {frequency: [10 MHz, 18 GHz]}
timing: {reading: 20 ms}
settings:
  continuous: {set: "INIT:CONT {value}", get: "INIT:CONT?"}
  unit: {set: "UNIT:POW {value}", get: "UNIT:POW?", words: {W: W}}
  frequency: {set: "SENS:FREQ {value}", get: "SENS:FREQ?", rounding: 1.0e-6}
queries:
  # The whole exponent is required, so that a cut reply cannot pass as a reading.
  power: {query: "INIT:IMM;:FETCH?", pattern: '[-+]?[\d.]+E[-+]\d\d+'}
