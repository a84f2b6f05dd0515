# The example bench with a manipulator and a port switch: the operator only loads the cell.
extends: gtem-5311
title: GTEM 5311 bench with manipulator and switch
instruments:
  positioner: {driver: ets-2090, model: "2090", serial: EX-106}
  switch: {driver: minicircuits-sp4t, model: RC-1SP4T-A18, serial: EX-107}
orientations:  # a turn about the ortho-axis puts each axis of the device upright in turn
  X: {positioner: 0 deg}
  Y: {positioner: 120 deg}
  Z: {positioner: 240 deg}
ports:
  in: {switch: 1}
  out: {switch: 2}
  tap1: {switch: 3}
  tap2: {switch: 4}
