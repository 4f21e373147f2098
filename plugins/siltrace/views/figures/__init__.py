"""SVG, drawn at build time."""
