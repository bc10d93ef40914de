"""Is this an identity? Claims, worksheets and their directives, diagnosis and reports."""
