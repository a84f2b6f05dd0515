title: Amplifier with no remote control, left in operate
protocol: base
identity: none
state: {switched_on: 1}
