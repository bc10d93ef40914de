"""Does this line follow? Links between the lines of a derivation, evidence of slips, and reports."""
