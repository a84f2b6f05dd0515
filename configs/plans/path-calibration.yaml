title: Calibration of the receive and drive paths
bench: gtem-5311
operator: EMC lab
tests:
  - procedure: path-calibration
    with: {path: receive}
  - procedure: path-calibration
    with: {path: drive}
