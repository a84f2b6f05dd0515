title: AR power amplifier
role: amplifier
evidence: manual
unverified: [operate]
link: {port: 10001, serial: {baud: 19200}}
identity: {pattern: AR-RF/MICROWAVE}
alarms:
  that its keylock is not at REMOTE: {query: "STATE?", pattern: "STATE= *([0-9A-F]{4})", radix: 16, mask: 0x8000, negate: true}
explanations:
  "RF:O(N|FF)": "It echoes what it does not know. Extend the driver with this model's words for operate."
witnesses: operate
timing: {settle: 0.5 s}
settings:
  operate:
    set: {on: "RF:ON", off: "RF:OFF"}
    get: {query: "STATE?", pattern: "STATE= *([0-9A-F]{4})", radix: 16, mask: 0x0400}
    takes: 2 s
queries:
  fault: {query: "STATE?", type: flag, pattern: "STATE= *([0-9A-F]{4})", radix: 16, mask: 0x0800}
  fault_code: {query: "FSTA?", type: text, pattern: "FSTA= *([0-9A-F]{4})"}
  forward_power: {query: "FPOW?", pattern: 'FPOW=([ \d]{4}\d)'}
  reflected_power: {query: "RPOW?", pattern: 'RPOW=([ \d]{4}\d)'}
