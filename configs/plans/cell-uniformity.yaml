title: Uniformity of the cell's field
bench: gtem-5311
operator: EMC lab
tests:
  - procedure: cell-uniformity
    with:
      frequencies: {from: 80 MHz, to: 1 GHz, step: 5 %}  # a formal validation steps by 1 %
