"""Layouts, headers, cells and advice: grids to typed rows, for any kind of table."""
