"""Radiated emissions: in a GTEM cell, in a fully anechoic room, and from saved traces."""
