title: Radiated emissions, three positions
standard: GTEM 5300 manual, radiated emissions and Appendix A
needs: [cell, analyzer]
parameters:
  frequencies: {type: data, help: "The range to scan, as {from, to} or a list's ends, inside 9 kHz to 18 GHz; else 30 MHz to 6 GHz, or to the analyzer's top"}
  limit: {type: data, help: "A limit's name such as fcc-15b, a YAML file or a table; or none"}
  site: {type: text, choices: [oats, free-space], help: "What the field is given for; else the limit's site, else oats"}
  distance: {type: length, help: "On that site; else the limit's distance, else 3 m"}
  eut_height: {type: length, default: 1 m, help: Of the device above the ground plane}
  antenna_heights: {type: data, default: [1 m, 4 m], help: The ends of the height scan on that site}
  directivity: {type: number, default: 3, help: "D of the three-position formula: 3 is a short dipole, 3.28 a half-wave one"}
  e0y: {type: data, help: "measured, septum (√Zc/h), geometry, a position {x, y} or a number; else measured if there is a cell response, else septum"}
  cell_response: {type: table, from: {procedure: cell-response}, help: The measured e0y}
  dwell: {type: time, default: 5 ms, help: "On each point of a sweep. Pulses must repeat within twice this"}
  sweeps: {type: count, default: 2, help: Held at their maximum in each scan}
  attenuation: {type: db, default: 0 dB, help: "The analyzer's, to start from. Overload raises it"}
  preamp_limit: {type: power, default: 0 dBm, help: "The most that the preamplifier gives linearly, at the analyzer"}
  warm_up: {type: time, default: 10 s, help: After the device is switched on}
  near: {type: db, default: 10 dB, help: "Peaks this near the limit are measured again, and the six highest always"}
  most_peaks: {type: count, default: 50, help: The most that are measured again}
  measuring_time: {type: time, default: 1 s, help: Of each quasi-peak or average reading}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}; else typical values"}
steps:
  - place: {device: centre}
  - orient: X
  - connect: {receive: emissions, power: "off"}
  - plan_scan: {frequencies: $frequencies, dwell: $dwell, sweeps: $sweeps, attenuation: $attenuation}
    record: segments
  - for: {segment: $segments}
    do:
      - scan: {segment: $segment}
        record: ambient
  - connect: {receive: emissions, power: "on"}
  - wait: $warm_up
  - for: {position: [X, Y, Z]}  # the device's axis that is upright
    do:
      - orient: $position
      - for: {segment: $segments}
        do:
          - scan: {segment: $segment}
            record: scans
  - pick_peaks:
      scans: $scans
      ambient: $ambient
      near: $near
      most: $most_peaks
      terms: &terms
        limit: $limit
        site: $site
        distance: $distance
        eut_height: $eut_height
        antenna_heights: $antenna_heights
        directivity: $directivity
        e0y: $e0y
        cell_response: $cell_response
        preamp_limit: $preamp_limit
        guard_band: $guard_band
        uncertainty: $uncertainty
    record: peaks
  - if: $peaks
    then:
      - for: {position: [Z, Y, X]}  # back again, which saves a move
        do:
          - orient: $position
          - for: {peak: $peaks}
            do:
              - measure_peak: {peak: $peak, dwell: $dwell, time: $measuring_time}
                record: finals
  - evaluate: {emissions: {terms: *terms}}
