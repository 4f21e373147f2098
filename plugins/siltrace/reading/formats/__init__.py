"""Markdown, front matter, CSV and workbooks: bytes to grids."""
