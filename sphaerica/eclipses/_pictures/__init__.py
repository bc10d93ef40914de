"""The pages of events. Only `pages` and `captions` load without Matplotlib."""
