"""Láska's worked examples and tables."""
