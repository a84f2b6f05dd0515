# From Table 1 of the GTEM 5300 series manual. A bench adds the septum height at its device.
model: GTEM 5302
max_septum_height: 0.25 m
rating: 50 W
emissions_size: 167 mm
immunity_size: 125 mm
