"""Comparing two assessments, and recording reviews."""
