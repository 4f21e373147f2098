"""Equations on plain numbers. Rates are per hour, times in hours, fractions 0 to 1."""
