"""Shielding effectiveness in a GTEM cell (ANSI/SCTE 48-1)."""
