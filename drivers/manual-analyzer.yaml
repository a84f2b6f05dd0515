title: Analyzer set and read by hand, at one frequency
role: analyzer
protocol: manual
ranges: {span: [0 Hz, 0 Hz]}
settings:
  centre: {set: "Set the centre to {value}."}
  span: {set: "Set the span to {value}."}
  filter: {set: {normal: Use the normal filter., emi: Use the CISPR filter.}}
  bandwidth: {set: "Set the resolution bandwidth to {value}."}
  attenuation: {set: "Set the attenuation to {value} dB."}
  detector:
    set: "Use the {value} detector."
    words: {peak: peak, quasi-peak: quasi-peak, average: average, rms: rms, sample: sample}
queries:
  sweep: It runs freely.
  trace: Type the level with its unit, such as -83.5 dBm.
