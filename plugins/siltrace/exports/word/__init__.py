"""Export an issued document as a Word file."""
