"""From a document to its lines: each link of each formula, with its place and the prose before it."""
