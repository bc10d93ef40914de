"""Where generated code loses digits, measured against mpmath."""
