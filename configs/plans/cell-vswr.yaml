title: Half-yearly check of the cell's VSWR
bench: gtem-5311-care
operator: EMC lab
tests:
  - procedure: cell-vswr
