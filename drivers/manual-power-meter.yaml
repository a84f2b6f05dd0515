title: Power meter read by hand
role: power_meter
protocol: manual
settings:
  frequency: {set: "Set the frequency to {value}."}
queries:
  power: Type the power with its unit, such as -7.4 dBm or 0.18 mW.
