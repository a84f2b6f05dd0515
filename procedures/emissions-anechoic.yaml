title: Radiated emissions, fully anechoic room
standard: Ristau and Hansen, Correlating fully anechoic to OATS measurements
needs: [room, analyzer, mast]
parameters:
  frequencies: {type: data, default: {from: 30 MHz, to: 1 GHz}, help: "The range to scan, as {from, to} or a list's ends"}
  limit: {type: data, help: "A limit's name such as fcc-15b, a YAML file or a table; or none"}
  site: {type: text, choices: [oats, free-space], help: "What the field is given for; else the limit's site, else oats"}
  distance: {type: length, help: "On that site; else the limit's distance, else 3 m"}
  eut_height: {type: length, default: 1 m, help: Of the device above the ground plane}
  antenna_heights: {type: data, default: [1 m, 4 m], help: The ends of the height scan on that site}
  dwell: {type: time, default: 5 ms, help: "On each point of a sweep. Pulses must repeat within twice this"}
  sweeps: {type: count, default: 2, help: Held at their maximum in each scan}
  attenuation: {type: db, default: 0 dB, help: "The analyzer's, to start from. Overload raises it"}
  preamp_limit: {type: power, default: 0 dBm, help: "The most that the preamplifier gives linearly, at the analyzer"}
  warm_up: {type: time, default: 10 s, help: After the device is switched on}
  near: {type: db, default: 10 dB, help: "Peaks this near the limit are measured again, and the six highest always"}
  most_peaks: {type: count, default: 50, help: The most that are measured again}
  measuring_time: {type: time, default: 1 s, help: Of each quasi-peak or average reading}
  scan_angles: {type: data, default: {from: 0 deg, to: 300 deg, step: 60 deg}, help: The turntable's angles for the scans}
  search_angles: {type: data, default: {from: 345 deg, to: 0 deg, step: -15 deg}, help: At which each peak is read}
  search_heights: {type: data, default: {from: -0.9 m, to: 0.9 m, step: 0.3 m}, help: Of the antenna over the device's centre}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}; else typical values"}
steps:
  - place: {device: centre}
  - orient: {turntable: 0 deg}
  - connect: {receive: emissions, power: "off"}
  - plan_scan: {frequencies: $frequencies, dwell: $dwell, sweeps: $sweeps, attenuation: $attenuation}
    record: segments
  - for: {polarisation: [horizontal, vertical], segment: $segments}
    do:
      - scan: {segment: $segment, antenna: {polarisation: $polarisation}}
        record: ambient
  - connect: {receive: emissions, power: "on"}
  - wait: $warm_up
  - for: {turntable: $scan_angles}
    do:
      - orient: {turntable: $turntable}
      - for: {polarisation: [horizontal, vertical], segment: $segments}
        do:
          - scan: {segment: $segment, antenna: {polarisation: $polarisation}}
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
        preamp_limit: $preamp_limit
        guard_band: $guard_band
        uncertainty: $uncertainty
    record: peaks
  - if: $peaks
    then:
      - for: {turntable: $search_angles}  # one revolution serves all peaks
        do:
          - orient: {turntable: $turntable}
          - for: {polarisation: [horizontal, vertical], peak: $peaks}
            do:
              - measure_peak: {peak: $peak, dwell: $dwell, antenna: {polarisation: $polarisation}}
                record: angles
      - pick_directions: {readings: $angles, peaks: $peaks}
        record: directions
      - for: {peak: $directions}  # each peak in each polarisation, at its strongest angle
        do:
          - orient: {turntable: $peak.turntable_deg}
          - for: {rise: $search_heights}  # the short height scan, below the device too
            do:
              - measure_peak: {peak: $peak, dwell: $dwell, antenna: {polarisation: $peak.polarisation, rise: $rise}}
                record: heights
          - pick_height: {readings: $heights, peak: $peak}
            record: best_heights
          - measure_peak:
              peak: $peak
              dwell: $dwell
              time: $measuring_time
              antenna: {polarisation: $peak.polarisation, rise: $best_heights.rise_m}
            record: finals
  - evaluate: {emissions: {terms: *terms}}
