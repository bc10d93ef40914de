"""Known results: a formula with no steps before it, matched against our own settings and theorems."""
