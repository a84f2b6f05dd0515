title: Half-yearly verification of the cell
bench: gtem-5311
operator: EMC lab
tests:
  - procedure: scte48-verification
