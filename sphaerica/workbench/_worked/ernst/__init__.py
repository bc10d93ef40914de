"""Ernst's worked examples and tables."""
