"""Solar eclipses: their type, their curves on the ground, and what a site sees."""
