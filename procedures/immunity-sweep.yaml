title: Radiated immunity
standard: GTEM 5300 series manual; sweep after IEC 61000-4-3
needs: [generator, cell]
parameters:
  frequencies: {type: frequencies, default: {from: 80 MHz, to: 1 GHz, step: 1 %}}
  field: {type: field, default: 10 V/m, help: The test level of the unmodulated carrier}
  modulation: {type: data, default: am, help: "am (80 % at 1 kHz), pulse (50 % at 217 Hz), none, or as {am: 80 %, rate: 1 kHz}"}
  dwell: {type: time, default: 1 s, help: The time at each frequency}
  faces: {type: names, default: [X, Y, Z], help: The orientations of the device}
  monitor:
    type: data
    default: operator
    help: "operator, {instrument: NAME, low: …, high: …}, {program: [WORDS]}, or a list of those"
  level: {type: text, default: calibration, choices: [calibration, probe, septum], help: Where the level comes from}
  calibration: {type: table, from: {procedure: field-calibration}, help: The forward power for a field}
  power_table: {type: data, help: A file of forward power against frequency that stands in for the calibration}
  table_field: {type: field, help: The field that the powers of power_table give}
  component: {type: text, default: total, choices: [total, x, y, z], help: What of the probe's reading is levelled}
  search_range: {type: db, default: 20 dB, help: How far under the test level a threshold is sought}
  search_steps: {type: count, default: 6, help: The dwells of a search. Each halves the range}
  recovery: {type: time, default: 10 s, help: How long the device may take to recover by itself}
  criterion: {type: text, default: A, choices: [A, B, C], help: "The least performance that passes. A: no upset; B: recovers by itself; C: can be restored"}
  requirement: {type: field, help: "The field that the device must withstand, if it is not the test level"}
  guard_band: {type: flag, default: false, help: Leave a margin within the uncertainty undecided}
  uncertainty: {type: data, help: "Your own budget, as {name: half-width}; else typical values"}
steps:
  - if: {equal: [$level, probe]}
    then:
      - place: {device: centre, probe: beside the device}
    else:
      - place: {device: centre}
  - for: {face: $faces}
    do:
      - orient: $face
      - start_watching: {monitor: $monitor}
      - for: {frequency: $frequencies}
        do:
          - set_field:
              frequency: $frequency
              field: $field
              by: $level
              modulation: $modulation
              calibration: $calibration
              power_table: $power_table
              table_field: $table_field
              component: $component
              previous: $levels
            record: levels
          - dwell: {frequency: $frequency, drive: $levels, monitor: $monitor, time: $dwell, modulation: $modulation}
            record: dwells
          - if: $dwells.upset
            then: &recover
              - await_recovery: {monitor: $monitor, time: $recovery}
                record: recoveries
              - if: {not: $recoveries.recovered}
                then:
                  - restore_device: {monitor: $monitor}
          - if: $dwells.upset
            then:
              - for: {trial: {count: $search_steps}}
                do:
                  - try_lower:
                      frequency: $frequency
                      drive: $levels
                      monitor: $monitor
                      trial: $trial
                      trials: $trials
                      range: $search_range
                      time: $dwell
                      modulation: $modulation
                    record: trials
                  - if: $trials.upset
                    then: *recover
      - end_watching: {monitor: $monitor}
  - evaluate:
      immunity: {criterion: $criterion, requirement: $requirement, guard_band: $guard_band, uncertainty: $uncertainty}
