"""Evidence that a line is wrong. Failing to find a link is none."""
