"""The pages of events. Only `pages` and `regions` load without Matplotlib."""
