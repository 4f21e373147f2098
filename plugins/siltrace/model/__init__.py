"""What users write, as typed values that remember where they were written."""
