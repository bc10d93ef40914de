"""What derivations are written with: settings, claims, theorems, kernels, domains and functions."""
