"""Safety and reliability worksheets."""
