"""What a test consists of, worked out from the functions that it tests."""
