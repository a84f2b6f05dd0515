"""The least bench time of each plan, worked out apart from the executive."""
