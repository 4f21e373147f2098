"""Lists with a row for each entry."""
