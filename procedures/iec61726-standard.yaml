title: Screening attenuation, standard measurement
standard: IEC 61726:2015, 7.2.2
needs: [chamber, stirrer, generator, analyzer]
parameters:
  frequencies: {type: frequencies, default: {from: 1 GHz, to: 10 GHz, per_decade: 100}}
  requirement: {type: curve, help: Least screening attenuation that passes}
  power: {type: power, help: "At the end of the drive path; else 1 W, or the most that the bench allows"}
  statistic: {type: text, default: maximum, choices: [maximum, mean], help: Of the power over a revolution}
  bandwidth: {type: frequency, default: 1 kHz, help: The resolution bandwidth of both passes}
  dips: {type: count, default: 5, help: How many of the deepest dips may get finer steps}
  setup: {type: table, from: {procedure: iec61726-setup}, help: The checks of the set-up}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}"}
  transfer_impedance: {type: text, choices: [connector, cable], help: Also give Zt by Annex A}
  length: {type: length, help: "For Zt: the length of cable in the chamber"}
  permittivity: {type: number, default: 2.1, help: "For Zt: that of the cable's dielectric"}
  impedance: {type: data, default: 50 ohm, help: "For Zt: the device's characteristic impedance"}
steps:
  - place: {device: centre}  # 6.5
  - for: {port: [reference, device]}  # 7.3, then 7.2.2
    do:
      - connect: $port
      - if: {not: $stirrer}
        then:
          - time_stirrer:
            record: stirrer
      - for: {frequency: $frequencies}
        do:
          - measure_revolution: {frequency: $frequency, revolution: $stirrer.revolution_s, power: $power, bandwidth: $bandwidth}
            record: passes
  - find_dips: {passes: $passes, statistic: $statistic, most: $dips}  # clause 8
    record: finer_steps
  - for: {step: $finer_steps}
    do:
      - measure_revolution: {frequency: $step.frequency_hz, revolution: $stirrer.revolution_s, power: $power, bandwidth: $bandwidth}
        record: finer_passes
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
