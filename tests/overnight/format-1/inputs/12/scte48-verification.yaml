title: Verification of the GTEM cell
standard: ANSI/SCTE 48-1 2021, clause 7, Appendices B and C
about: setup
needs: [probe]
parameters:
  frequencies: {type: frequencies, default: [5 MHz, {from: 50 MHz, to: 1 GHz, step: 50 MHz}]}
  field: {type: field, default: 10 V/m}
  corners: {type: count, default: 8, choices: [8, 4], help: Four serve for a device flatter than the probe}
  uniformity: {type: db, default: 5 dB, help: How far a corner may lie from the centre}
  qualification: {type: db, default: 2 dB, help: How far the measured field may lie from the calculated}
  drive_calibration:
    type: table
    from: {procedure: path-calibration, with: {path: drive}}
    help: The measured gain from generator to cell, for a bench with no power meter
steps:
  - place: {probe: centre}
  - for: {frequency: $frequencies}
    do:
      - level_field: {frequency: $frequency, target: $field, calibration: $drive_calibration, previous: $levels}
        record: levels
  - if: {equal: [$corners, 8]}
    then:
      - for:
          corner:
            - lower front left corner
            - lower front right corner
            - lower back right corner
            - lower back left corner
            - upper back left corner
            - upper back right corner
            - upper front right corner
            - upper front left corner
        do: &at_the_corner
          - place: {probe: $corner}
          - for: {frequency: $frequencies}
            do:
              - read_field: {frequency: $frequency, drive: $levels}
                record: corner_fields
    else:
      - for: {corner: [front left corner, front right corner, back right corner, back left corner]}
        do: *at_the_corner
  - evaluate: {cell_verification: {uniformity: $uniformity, qualification: $qualification}}
