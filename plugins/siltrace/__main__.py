"""`python -m siltrace`, for where the Scripts folder is not on the PATH."""

from siltrace.cli import run

run()
