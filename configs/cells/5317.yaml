# From Table 1 of the GTEM 5300 series manual. A bench adds the septum height at its device.
model: GTEM 5317
max_septum_height: 1.75 m
rating: 1 kW
emissions_size: 1166 mm
immunity_size: 875 mm
characteristic_frequency: 46 MHz  # of the manual's example; it varies from cell to cell
