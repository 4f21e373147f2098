"""Folders, git revisions and encodings: names to bytes, and bytes to text."""
