title: Checks of the screening set-up
standard: IEC 61726:2015, 7.3 to 7.7
about: setup
needs: [chamber, stirrer]
parameters:
  frequencies: {type: frequencies, default: {from: 1 GHz, to: 10 GHz, per_decade: 100}}
  power: {type: power, help: "At the end of the drive path; else 1 W, or the most that the bench allows"}
  method: {type: text, default: standard, choices: [standard, fast, tuned], help: That of the measurements to come}
  spots: {type: count, default: 50, help: "Standard and tuned: at most this many frequencies over the range"}
  bandwidth: {type: frequency, help: "Else as in the measurement: 10 kHz for fast, and 1 kHz for the others"}
  sweeps: {type: count, default: 100, help: "Fast: in each pass"}
  positions: {type: count, default: 100, help: "Tuned: of the stirrer in one revolution"}
  receiver: {type: text, choices: [analyzer, network_analyzer], help: "Tuned: else the network analyzer, where the bench has one"}
  calibrator: {type: flag, default: true, help: Measure the calibrator of Annex B}
  return_losses: {type: flag, default: true, help: "Measure them, where the bench has a network analyzer"}
  dynamic_range: {type: curve, help: The least that the set-up must show}
  reference_check: {type: db, default: 3 dB, help: How far the reference antenna may lie from 0 dB}
  calibrator_check: {type: db, default: 6 dB, help: How far the calibrator may lie from its formula}
  loop: {type: length, help: The length of the loop that holds the device}
  wall_distance: {type: length, help: From the device to the nearest wall}
steps:
  - place: {screened_load: centre}
  - choose_spots: {frequencies: $frequencies, most: $spots}
    record: spot_frequencies
  - for: {cabling: [{port: reference, link: ~}, {port: device, link: ~}]}  # 7.3 and 7.4.1
    do: &one_pass
      - if: {equal: [$method, fast]}
        then:
          - if: {all: [{equal: [$cabling.port, device]}, {not: $cabling.link}]}
            then:
              - connect: {source: analyzer, port: reference, feed: device}
            else:
              - connect: {source: analyzer, port: $cabling.port, link: $cabling.link}
          - if: {not: $bands}
            then:
              - time_stirrer:
                record: stirrer
              - plan_sweeps: {frequencies: $frequencies, revolution: $stirrer.revolution_s, sweeps: $sweeps, bandwidth: $bandwidth}
                record: bands
          - for: {band: $bands}
            do:
              - hold_maximum: {band: $band, frequencies: $frequencies, sweeps: $sweeps, power: $power}
                record: passes
      - if: {equal: [$method, standard]}
        then:
          - connect: {port: $cabling.port, link: $cabling.link}
          - if: {not: $stirrer}
            then:
              - time_stirrer:
                record: stirrer
          - for: {spot: $spot_frequencies}
            do:
              - measure_revolution: {frequency: $spot.frequency_hz, revolution: $stirrer.revolution_s, power: $power, bandwidth: $bandwidth}
                record: passes
      - if: {equal: [$method, tuned]}
        then:
          - if: {any: [{equal: [$receiver, network_analyzer]}, {all: [{not: $receiver}, {bench_has: network_analyzer}]}]}
            then:
              - connect: {source: network_analyzer, port: $cabling.port, link: $cabling.link}
              - for: {position: {count: $positions}}
                do:
                  - sweep_at_position: {position: $position, positions: $positions, frequencies: $frequencies, most: $spots, power: $power, bandwidth: $bandwidth}
                    record: passes
            else:
              - connect: {port: $cabling.port, link: $cabling.link}
              - for: {position: {count: $positions}, spot: $spot_frequencies}
                do:
                  - read_at_position: {position: $position, positions: $positions, frequency: $spot.frequency_hz, power: $power, bandwidth: $bandwidth}
                    record: passes
  - if: $calibrator  # 7.4.3
    then:
      - place: {calibrator: centre}
      - for: {cabling: [{port: device, link: ~}]}
        do: *one_pass
  - place: {device: centre}
  - for: {cabling: [{port: device, link: reference antenna}, {port: reference, link: ~}]}  # 7.4.2, and loading
    do: *one_pass
  - if: {equal: [$method, fast]}  # 7.4.4, which a held trace cannot show
    then:
      - choose_spots: {frequencies: $frequencies, most: 3}
        record: stirring_frequencies
      - for: {spot: $stirring_frequencies}
        do:
          - measure_revolution: {frequency: $spot.frequency_hz, revolution: $stirrer.revolution_s, power: $power, bandwidth: $bandwidth}
            record: revolutions
  - stop_stirrer
  - if: {all: [$return_losses, {bench_has: network_analyzer}]}  # 6.3 and 7.7
    then:
      - for: {part: [input antenna, reference antenna, device, terminated reference cable, terminated device cable]}
        do:
          - connect: {source: network_analyzer, reflection: $part}
          - measure_return_loss: {frequencies: $frequencies}
            record: reflections
  - evaluate:
      screening_setup:
        dynamic_range: $dynamic_range
        reference_check: $reference_check
        calibrator_check: $calibrator_check
        loop: $loop
        wall_distance: $wall_distance
