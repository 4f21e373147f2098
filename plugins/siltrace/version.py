"""The release, and the newest authoring format that it reads."""

__version__ = "0.3.0"
FORMAT = 2
