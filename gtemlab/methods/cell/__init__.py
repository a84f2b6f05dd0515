"""Periodic checks of a GTEM cell: its match, response, uniformity and own shielding."""
