"""Files of observations and of orbits."""
