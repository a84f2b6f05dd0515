title: Narda EP-60x
protocol: narda
identity: 1.02 10/05  # the firmware and its date
models:
  EP-601: [10 kHz, 9.25 GHz]
  EP-600: [100 kHz, 9.25 GHz]
  EP-602: [5 kHz, 9.25 GHz]
  EP-603: [300 kHz, 18 GHz]
  EP-604: [300 kHz, 26.5 GHz]
state: {frequency_hz: 5.0e7}
