title: Frequency response of the cell
bench: gtem-5311
operator: EMC lab
tests:
  - procedure: cell-response
