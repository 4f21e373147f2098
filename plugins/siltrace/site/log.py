"""The log whose warnings a strict build counts."""

import logging

from mkdocs.plugins import BasePlugin

HOST = BasePlugin.__module__.partition(".")[0]
"""mkdocs, or properdocs."""
log = logging.getLogger(f"{HOST}.plugins.siltrace")
