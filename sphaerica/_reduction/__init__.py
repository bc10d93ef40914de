"""Steps in the reduction of a place that several topics share."""
