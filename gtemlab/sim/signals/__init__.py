"""What reaches the analyzer. Each module has `received_w(world, scan)`, and they add up."""
