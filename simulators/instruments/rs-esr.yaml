extends: rs-fsv
title: R&S ESR
identity: Rohde&Schwarz,{model},1316.3003K07/{serial},3.48
models:
  ESR-7: [9 kHz, 7 GHz]
  ESR-3: [9 kHz, 3.6 GHz]
  ESR-26: [9 kHz, 26.5 GHz]
  ESRP-3: [9 kHz, 3.6 GHz]
  ESRP-7: [9 kHz, 7 GHz]
commands:
  "*OPT": {answers: "B9"}
  "INSTrument[:SELect]": {words: {RECeiver: receiver}, preset: REC}
  "[SENSe]:DETector:RECeiver[:FUNCtion]": {state: receiver_detectors, type: text}
  "TRACe[:DATA]": {words: {SINGle: single}}
