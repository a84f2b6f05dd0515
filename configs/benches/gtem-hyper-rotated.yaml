# The example bench with its cell in a cradle that lifts it about an axis at 45° to its centre line.
# The device stays level on a turntable, so once it is loaded nobody need be present.
extends: gtem-5311
title: Hyper-rotated GTEM bench
instruments:
  lift: {driver: ets-2090, model: "2090", serial: EX-111}
  turntable: {driver: ets-2090, model: "2090", serial: EX-112}
  supply: {driver: minicircuits-sp4t, model: RC-1SP4T-A18, serial: EX-113}
orientations:  # three orthogonal positions
  X: {lift: 54.7 deg, turntable: 0 deg}
  Y: {lift: 54.7 deg, turntable: 120 deg}
  Z: {lift: 54.7 deg, turntable: 240 deg}
ports:  # the switch carries the control signal of a relay in the device's supply
  power-off: {supply: 1}
  power-on: {supply: 2}
