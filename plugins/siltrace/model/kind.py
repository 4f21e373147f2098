"""The register of all kinds: each entry class, by its kind's name."""

from collections.abc import Mapping
from typing import cast

from siltrace.model.about import DECLARED, Kind
from siltrace.model.entry import Entry

__all__ = ["KINDS", "Kind"]

# Only entry classes declare a kind.
KINDS = cast(Mapping[str, type[Entry]], DECLARED)
