"""What the power goes into. One module for each section of a bench, such as `cell`."""
