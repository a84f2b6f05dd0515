# From Table 1 of the GTEM 5300 series manual. A bench adds the septum height at its device.
model: GTEM 5305
max_septum_height: 0.5 m
rating: 400 W
emissions_size: 333 mm
immunity_size: 250 mm
characteristic_frequency: 161 MHz  # estimated: the 5317's, scaled by septum height
