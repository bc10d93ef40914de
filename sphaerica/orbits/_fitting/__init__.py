"""The orbit that fits all the observations."""
