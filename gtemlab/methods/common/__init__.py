"""Actions that every family of methods can use."""
