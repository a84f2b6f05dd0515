"""Radiated immunity: the calibration of the field, and the sweep."""
