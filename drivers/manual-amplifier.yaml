title: Amplifier switched by hand
role: amplifier
protocol: manual
settings:
  operate: {set: {on: Switch it to operate., off: Switch it to standby.}}
