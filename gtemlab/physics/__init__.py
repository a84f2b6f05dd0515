"""Formulas on numpy arrays, with no I/O."""
