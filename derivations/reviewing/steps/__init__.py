"""The kinds of step by which a line may follow from others."""
