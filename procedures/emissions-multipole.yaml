extends: emissions-three-axis  # for its parameters
title: Radiated emissions, dipole moments from twelve positions
standard: GTEM 5300 manual, Appendix A (Wilson)
parameters:
  near: {default: null, help: "Only peaks this near the limit, and the six highest, get moments; else all"}
steps:
  - place: {device: centre}
  - orient: X0
  - connect: {receive: emissions, power: "off"}
  - plan_scan: {frequencies: $frequencies, dwell: $dwell, sweeps: $sweeps, attenuation: $attenuation}
    record: segments
  - for: {segment: $segments}
    do:
      - scan: {segment: $segment}
        record: ambient
  - connect: {receive: emissions, power: "on"}
  - wait: $warm_up
  - for: {position: [X0, Z0, Y0]}  # three orthogonal positions show every moment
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
      # B.15 to B.18, in this order: the device's axis that is upright, and its turn in degrees
      - for: {position: [Y0, Y45, Y90, Y135, Z0, Z45, Z90, Z135, X0, X45, X90, X135]}
        do:
          - orient: $position
          - for: {peak: $peaks}
            do:
              - measure_peak: {peak: $peak, dwell: $dwell, time: $measuring_time}
                record: finals
  - evaluate: {dipole_moments: {stations: wilson, terms: *terms}}
