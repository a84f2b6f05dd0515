# It is driven in spectrum mode, which has the CISPR filters and detectors too.
extends: rs-fsv
title: R&S ESR and ESRP test receivers
identity: {pattern: "Rohde.Schwarz,ESR"}
models:
  ESR-7: {frequency: [9 kHz, 7 GHz]}
  ESR-3: {frequency: [9 kHz, 3.6 GHz]}
  ESR-26: {frequency: [9 kHz, 26.5 GHz]}
  ESRP-3: {frequency: [9 kHz, 3.6 GHz]}
  ESRP-7: {frequency: [9 kHz, 7 GHz]}
