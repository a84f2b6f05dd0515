# Its one query answers "run,angle,init,error". A run of 0 is moving, and an init of 0 is referenced.
title: Teseq stirrer
role: stirrer
evidence: drivers
protocol: teseq
link: {write_end: "\r", read_end: "\r", pause: 50 ms, serial: {baud: 9600, flow: xon-xoff}}
identity: {query: "?", pattern: '^[01],\d{1,3},[01],[01]$'}
alarms:
  a fault of its drive: {query: "?", pattern: '[01],\d+,[01],([01])'}
explanations:
  '.*is locked.*': Switch it off and on again.
ranges: {step: [1 deg, 360 deg]}
timing: {settle: 0.25 s}  # until the paddle stops swaying, or is up to speed
commands:
  seek: ["DIR:1", "RMA:{angle}"]
  rotate: ["DIR:1", RMS]
  halt: STOP
  reference: INIT
queries:
  position: {query: "?", pattern: '[01],(\d+),[01],[01]'}
  moving: {query: "?", type: flag, negate: true, pattern: '([01]),\d+,[01],[01]'}
  referenced: {query: "?", type: flag, negate: true, pattern: '[01],\d+,([01]),[01]'}
