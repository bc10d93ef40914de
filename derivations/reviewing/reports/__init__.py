"""What a review found, as data, as text, as annotations and as a page."""
