"""Krylov's worked examples and tables."""
