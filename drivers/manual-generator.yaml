title: Signal generator set by hand
role: generator
protocol: manual
settings:
  frequency: {set: "Set the frequency to {value}."}
  level: {set: "Set the level to {value} dBm."}
  output: {set: {on: Switch RF on., off: Switch RF off.}}
  am: {set: {on: Switch sine AM on., off: Switch AM off.}}
  am_depth: {set: "Set the AM depth to {value} %."}
  am_rate: {set: "Set the AM rate to {value}."}
  pulse: {set: {on: Switch pulse modulation on., off: Switch pulse modulation off.}}
  pulse_period: {set: "Set the pulse period to {value} s."}
  pulse_width: {set: "Set the pulse width to {value} s."}
