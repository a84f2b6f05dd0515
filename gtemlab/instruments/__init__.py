"""Links, driver profiles, roles and the safety guard."""
