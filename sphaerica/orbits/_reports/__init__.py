"""A solution as data and as a picture."""
