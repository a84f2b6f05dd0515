title: Calibration of the field
standard: GTEM 5300 series manual; saturation check after IEC 61000-4-3
about: setup
needs: [generator, probe, cell]
parameters:
  frequencies: {type: frequencies, default: {from: 80 MHz, to: 1 GHz, step: 1 %}}
  field: {type: field, default: 10 V/m, help: The highest level that later sweeps will use}
  modulation: {type: data, default: am, help: That of later sweeps. The amplifier is tried at its peak}
  component: {type: text, default: total, choices: [total, x, y, z], help: What of the probe's reading is levelled}
  back_off: {type: db, default: 5.1 dB, help: How far the drive is lowered from the peak}
  least_drop: {type: db, default: 3.1 dB, help: "How far the power must then fall, or the amplifier is saturated"}
steps:
  - place: {probe: centre}
  - for: {frequency: $frequencies}
    do:
      - calibrate_field: {frequency: $frequency, field: $field, modulation: $modulation, component: $component, previous: $levels}
        record: levels
      - try_peak: {frequency: $frequency, drive: $levels, modulation: $modulation, component: $component, back_off: $back_off}
        record: peaks
  - evaluate: {field_calibration: {least_drop: $least_drop}}
