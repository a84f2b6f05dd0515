title: Plain SCPI amplifier
identity: gtemlab,simulated amplifier,{serial},1
commands:
  "OUTPut[:STATe]": {state: switched_on, reads: operate, type: flag}
