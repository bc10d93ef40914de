"""First orbits from three observations."""
