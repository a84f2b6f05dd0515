extends: gtem  # for its device, so that the two sites can be compared
title: A sound fully anechoic room, with a broadcast signal that leaks in
ambients:
  - {frequency: 98.3 MHz, level: -95 dBm}
