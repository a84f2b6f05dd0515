title: Shielding effectiveness, Method 1
standard: ANSI/SCTE 48-1 2021, clause 8
needs: [cell]
parameters:
  frequencies: {type: frequencies, default: [5 MHz, {from: 50 MHz, to: 1 GHz, step: 50 MHz}]}
  field: {type: field, default: 10 V/m}
  ports: {type: names, default: [in]}
  requirement: {type: curve, help: Least shielding that passes}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}; else the standard's Table 1"}
  swept: {type: flag, default: false, help: Sweep from the first frequency to the last with the tracking generator or network analyzer}
  points: {type: count, default: 200, help: The points of a sweep}
  receiver: {type: text, choices: [analyzer, network_analyzer], help: "Else the analyzer, where the bench has one. A network analyzer is the source too"}
  bandwidth: {type: frequency, default: 10 kHz, help: The widest resolution bandwidth}
  narrowest: {type: frequency, default: 10 Hz, help: How far it may be narrowed}
  verification: {type: table, from: {procedure: scte48-verification}, help: The cell's verification}
  waiver: {type: text, help: Why the test may go ahead without a valid verification}
  receive_calibration:
    type: table
    from: {procedure: path-calibration, with: {path: receive}}
    help: The measured K; else the bench's receive path
  drive_calibration:
    type: table
    from: {procedure: path-calibration, with: {path: drive}}
    help: The measured gain from generator to cell, for a bench with no power meter. A sweep prefers it to the meter
steps:
  - require_verification: {method: 1, frequencies: $frequencies, verification: $verification, waiver: $waiver}
  - place: {device: centre}  # 8.1
  - for: {axis: [X, Y, Z], port: $ports}  # 8.7 to 8.10
    do:
      - orient: $axis
      - if: {any: [{equal: [$receiver, network_analyzer]}, {all: [{not: $receiver}, {not: {bench_has: analyzer}}, {bench_has: network_analyzer}]}]}
        then:
          - connect: {port: $port, source: network_analyzer}
          - if: $swept
            then:  # 8.5
              - &meter_the_gain
                if: {all: [{bench_has: power_meter}, {not: $drive_calibration}, {not: $gains}]}
                then:
                  - meter_gain: {frequencies: $frequencies, field: $field}
                    record: gains
              - sweep_transmission: &sweep
                  frequencies: $frequencies
                  field: $field
                  points: $points
                  bandwidth: $bandwidth
                  narrowest: $narrowest
                  calibration: $drive_calibration
                  metered: $gains
                record: ingress
            else:  # 8.6
              - if: {not: $levels}
                then:
                  - &set_the_power
                    for: {frequency: $frequencies}
                    do:
                      - level_power: {frequency: $frequency, field: $field, calibration: $drive_calibration, previous: $levels}
                        record: levels
              - for: {frequency: $frequencies}
                do:
                  - measure_transmission: {frequency: $frequency, drive: $levels, bandwidth: $bandwidth, narrowest: $narrowest}
                    record: ingress
        else:
          - if: $swept
            then:  # 8.5
              - connect: {port: $port, source: analyzer}
              - *meter_the_gain
              - sweep_ingress: *sweep
                record: ingress
            else:  # 8.6
              - connect: $port
              - if: {not: $levels}
                then:
                  - *set_the_power
              - for: {frequency: $frequencies}
                do:
                  - measure_tone: {frequency: $frequency, drive: $levels, previous: $ingress, bandwidth: $bandwidth, narrowest: $narrowest}
                    record: ingress
  - evaluate:  # 8.11
      shielding:
        method: 1
        requirement: $requirement
        guard_band: $guard_band
        uncertainty: $uncertainty
        calibration: $receive_calibration
        verification: $verification
        waiver: $waiver
