title: Operator on a socket
role: operator
evidence: manual
identity: {pattern: operator}
