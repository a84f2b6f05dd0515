title: Plain SCPI switch
identity: gtemlab,simulated switch,{serial},1
commands:
  "ROUTe:SELect": {state: port, type: integer, range: [0, 64]}
