title: Screening attenuation, fast measurement
standard: IEC 61726:2015, 7.2.3
needs: [chamber, stirrer, analyzer]
parameters:
  frequencies: {type: frequencies, default: {from: 1 GHz, to: 10 GHz, per_decade: 100}}
  requirement: {type: curve, help: Least screening attenuation that passes}
  power: {type: power, help: "At the end of the drive path; else 1 W, or the most that the bench allows"}
  sweeps: {type: count, default: 200, help: "In each pass, 20 at least. The scatter is 2.1 dB with 20, and 1.3 dB with 200"}
  settled: {type: db, help: Stop sooner once 20 more sweeps raise the trace by less than this on average}
  bandwidth: {type: frequency, default: 10 kHz, help: A narrower one gives more dynamic range and takes longer}
  period: {type: time, help: "From one sweep's start to the next; else one is chosen whose angles do not recur"}
  setup: {type: table, from: {procedure: iec61726-setup}, help: The checks of the set-up}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}"}
  transfer_impedance: {type: text, choices: [connector, cable], help: Also give Zt by Annex A}
  length: {type: length, help: "For Zt: the length of cable in the chamber"}
  permittivity: {type: number, default: 2.1, help: "For Zt: that of the cable's dielectric"}
  impedance: {type: data, default: 50 ohm, help: "For Zt: the device's characteristic impedance"}
steps:
  - place: {device: centre}  # 6.5
  - connect: {source: analyzer, port: reference}  # the reference pass
  - time_stirrer:
    record: stirrer
  - plan_sweeps:
      frequencies: $frequencies
      revolution: $stirrer.revolution_s
      sweeps: $sweeps
      settled: $settled
      bandwidth: $bandwidth
      period: $period
    record: bands
  - for: {band: $bands}
    do:
      - hold_maximum: {band: $band, frequencies: $frequencies, sweeps: $sweeps, settled: $settled, power: $power}
        record: passes
  - connect: {source: analyzer, port: reference, feed: device}  # the device pass, with as many sweeps
  - for: {band: $bands}
    do:
      - hold_maximum: {band: $band, frequencies: $frequencies, sweeps: $sweeps, settled: $settled, power: $power, like: $passes}
        record: passes
  - stop_stirrer
  - evaluate:  # clause 8
      screening:
        requirement: $requirement
        setup: $setup
        guard_band: $guard_band
        uncertainty: $uncertainty
        transfer_impedance: $transfer_impedance
        length: $length
        permittivity: $permittivity
        impedance: $impedance
