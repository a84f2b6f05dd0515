title: Screening attenuation, stepped stirrer
standard: IEC 61726:2015, 7.1
needs: [chamber, stirrer]
parameters:
  frequencies: {type: frequencies, default: {from: 1 GHz, to: 10 GHz, per_decade: 100}}
  requirement: {type: curve, help: Least screening attenuation that passes}
  power: {type: power, help: "At the end of the drive path; else 1 W, or the most that the bench allows"}
  positions: {type: count, default: 200, help: Of the stirrer in one revolution}
  statistic: {type: text, default: mean, choices: [maximum, mean], help: Of the power over the positions}
  receiver: {type: text, choices: [analyzer, network_analyzer], help: "Else the network analyzer, where the bench has one"}
  bandwidth: {type: frequency, default: 1 kHz, help: The IF or resolution bandwidth of both passes}
  setup: {type: table, from: {procedure: iec61726-setup}, help: The checks of the set-up}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}"}
  transfer_impedance: {type: text, choices: [connector, cable], help: Also give Zt by Annex A}
  length: {type: length, help: "For Zt: the length of cable in the chamber"}
  permittivity: {type: number, default: 2.1, help: "For Zt: that of the cable's dielectric"}
  impedance: {type: data, default: 50 ohm, help: "For Zt: the device's characteristic impedance"}
steps:
  - place: {device: centre}  # 6.5
  - for: {port: [reference, device]}
    do:
      - if: {any: [{equal: [$receiver, network_analyzer]}, {all: [{not: $receiver}, {bench_has: network_analyzer}]}]}
        then:
          - connect: {source: network_analyzer, port: $port}
          - for: {position: {count: $positions}}
            do:
              - sweep_at_position: {position: $position, positions: $positions, frequencies: $frequencies, power: $power, bandwidth: $bandwidth}
                record: passes
        else:
          - connect: $port
          - for: {position: {count: $positions}, frequency: $frequencies}
            do:
              - read_at_position: {position: $position, positions: $positions, frequency: $frequency, power: $power, bandwidth: $bandwidth}
                record: passes
  - stop_stirrer
  - evaluate:  # clause 8
      screening:
        statistic: $statistic
        requirement: $requirement
        setup: $setup
        guard_band: $guard_band
        uncertainty: $uncertainty
        transfer_impedance: $transfer_impedance
        length: $length
        permittivity: $permittivity
        impedance: $impedance
