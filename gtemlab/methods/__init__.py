"""Actions, which measure, and evaluations, which judge."""
