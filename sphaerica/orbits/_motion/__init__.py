"""Where an orbit leads, and how it is seen."""
