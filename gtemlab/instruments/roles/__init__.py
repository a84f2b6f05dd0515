"""What each role can do, in terms of its driver's settings, queries and commands."""
