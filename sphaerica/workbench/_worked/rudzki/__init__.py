"""Rudzki's worked examples and tables."""
