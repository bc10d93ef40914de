"""Settings in the letters of today's textbooks, for checking other people's formulas."""
