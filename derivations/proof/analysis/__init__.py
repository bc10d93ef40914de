"""Limits, integrals, sums and products: exact values where there are any, and else rigorous enclosures."""
