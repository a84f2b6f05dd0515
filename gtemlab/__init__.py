"""gtemlab: a test executive for EMC labs."""
