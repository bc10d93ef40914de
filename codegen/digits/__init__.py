"""Where generated code loses digits, and how to rewrite it. See docs/digits.md."""
