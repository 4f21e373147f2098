"""LOPA and HAZOP worksheets."""
