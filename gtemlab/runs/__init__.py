"""The journal, the run folder and the shape of results."""
