title: Mini-Circuits RC-SP4T switch
role: switch
evidence: drivers
link: {port: 23, acknowledge: "1"}
identity: {query: "MN?", pattern: "^MN=RC-.*SP4T"}
channel: {default: A, pattern: "[AB]"}
witnesses: port
timing: {settle: 30 ms}
settings:
  port:
    set: "SP4T{channel}:STATE:{value}"
    get: {query: "SP4T{channel}:STATE?", pattern: "[0-4]"}
    words: {0: 0, 1: 1, 2: 2, 3: 3, 4: 4}
queries:
  serial: {query: "SN?", type: text, pattern: "SN=(.+)"}
