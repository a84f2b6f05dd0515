"""Users' traces, corrections, limits and forms."""
