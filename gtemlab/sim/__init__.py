"""The simulated lab: one world, and instruments that listen on loopback sockets."""
