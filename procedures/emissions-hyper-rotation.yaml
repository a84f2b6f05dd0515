extends: emissions-three-axis  # for its parameters
title: Radiated emissions, dipole moments by hyper-rotation
standard: Extended hyper-rotation GTEM, nine stations
parameters:
  near: {default: null, help: "Only peaks this near the limit, and the six highest, get moments; else all"}
steps:
  - place: {device: centre}
  - orient: {lift: 54.7 deg, turntable: -120 deg}
  - connect: {receive: emissions, power: "off"}
  - plan_scan: {frequencies: $frequencies, dwell: $dwell, sweeps: $sweeps, attenuation: $attenuation}
    record: segments
  - for: {segment: $segments}
    do:
      - scan: {segment: $segment}
        record: ambient
  - connect: {receive: emissions, power: "on"}
  - wait: $warm_up
  - for: {turntable: [-120 deg, 0 deg, 120 deg]}  # three orthogonal positions show every moment
    do:
      - orient: {lift: 54.7 deg, turntable: $turntable}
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
      - for:
          at:  # the paper's stations, in the order of the shortest motion
            - {station: 9, lift: 45 deg, turntable: 135 deg}
            - {station: 5, lift: 90 deg, turntable: 135 deg}
            - {station: 8, lift: 90 deg, turntable: 45 deg}
            - {station: 6, lift: 90 deg, turntable: -45 deg}
            - {station: 7, lift: 90 deg, turntable: -135 deg}
            - {station: 4, lift: 0 deg, turntable: -45 deg}
            - {station: 1, lift: 0 deg, turntable: 0 deg}
            - {station: 3, lift: 0 deg, turntable: 45 deg}
            - {station: 2, lift: 0 deg, turntable: 90 deg}
        do:
          - orient: {lift: $at.lift, turntable: $at.turntable}
          - for: {peak: $peaks}
            do:
              - measure_peak: {peak: $peak, dwell: $dwell, time: $measuring_time}
                record: finals
  - evaluate: {dipole_moments: {stations: hyper-rotation, terms: *terms}}
