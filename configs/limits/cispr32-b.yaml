# Not taken from the text of the standard: compare it with your edition before you sign a report.
title: CISPR 32:2015, class B
lines:
  - detector: quasi-peak
    distance: 10 m
    other_distances: {3 m: 10 dB}
    bands:
      - {from: 30 MHz, to: 230 MHz, level: 30 dBuV/m}
      - {from: 230 MHz, to: 1 GHz, level: 37 dBuV/m}
  - detector: average
    distance: 3 m
    site: free-space
    bands:
      - {from: 1 GHz, to: 3 GHz, level: 50 dBuV/m}
      - {from: 3 GHz, to: 6 GHz, level: 54 dBuV/m}
  - detector: peak
    distance: 3 m
    site: free-space
    bands:
      - {from: 1 GHz, to: 3 GHz, level: 70 dBuV/m}
      - {from: 3 GHz, to: 6 GHz, level: 74 dBuV/m}
