"""Draws results, whatever method they came from."""
