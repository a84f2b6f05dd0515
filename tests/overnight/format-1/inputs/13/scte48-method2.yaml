title: Shielding effectiveness, Method 2
standard: ANSI/SCTE 48-1 2021, clause 9
needs: [cell, probe]
parameters:
  frequencies: {type: frequencies, default: [5 MHz, {from: 50 MHz, to: 1 GHz, step: 50 MHz}]}
  field: {type: field, default: 10 V/m}
  ports: {type: names, default: [in]}
  requirement: {type: curve, help: Least shielding that passes}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}; else the standard's Table 1"}
  receiver: {type: text, choices: [analyzer, network_analyzer], help: "Else the analyzer, where the bench has one. A network analyzer is the source too"}
  bandwidth: {type: frequency, default: 10 kHz, help: The widest resolution bandwidth}
  narrowest: {type: frequency, default: 10 Hz, help: How far it may be narrowed}
  verification: {type: table, from: {procedure: scte48-verification}, help: The cell's verification}
  waiver: {type: text, help: Why the test may go ahead without a valid verification}
  receive_calibration:
    type: table
    from: {procedure: path-calibration, with: {path: receive}}
    help: The measured K; else the bench's receive path
steps:
  - require_verification: {method: 2, frequencies: $frequencies, verification: $verification, waiver: $waiver}
  - place: {probe: centre}  # 9.3, 9.4
  - if: &on_a_network_analyzer {any: [{equal: [$receiver, network_analyzer]}, {all: [{not: $receiver}, {not: {bench_has: analyzer}}, {bench_has: network_analyzer}]}]}
    then:
      - connect: {source: network_analyzer}
  - for: {frequency: $frequencies}
    do:
      - level_field: {frequency: $frequency, target: $field, previous: $levels}
        record: levels
  - place: {device: centre}  # 9.6 to 9.11
  - for: {axis: [X, Y, Z], port: $ports}
    do:
      - orient: $axis
      - if: *on_a_network_analyzer
        then:
          - connect: {port: $port, source: network_analyzer}
          - for: {frequency: $frequencies}
            do:
              - measure_transmission: {frequency: $frequency, drive: $levels, bandwidth: $bandwidth, narrowest: $narrowest}
                record: ingress
        else:
          - connect: $port
          - for: {frequency: $frequencies}
            do:
              - measure_tone: {frequency: $frequency, drive: $levels, previous: $ingress, bandwidth: $bandwidth, narrowest: $narrowest}
                record: ingress
  - evaluate:  # 9.12
      shielding:
        method: 2
        requirement: $requirement
        guard_band: $guard_band
        uncertainty: $uncertainty
        calibration: $receive_calibration
        verification: $verification
        waiver: $waiver
