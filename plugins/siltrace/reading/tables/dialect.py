"""What an entry and its project settle about how a table is read."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

from siltrace.model.entry import TableEntry
from siltrace.model.mapping import OwnValue, RowName
from siltrace.model.srs import Srs


def is_format_1(settings: Srs) -> bool:
    """Whether the project has the allowances of format 1. One whose `format` cannot be read has none."""
    return settings.format < 2 and settings.knows("format")


class Dialect(NamedTuple):
    is_format_1: bool = False
    device_tags: Literal["required", "optional", "refused"] = "required"
    """A table that holds for every device of a model has none."""
    diagnostics: tuple[Mapping[str, float | None], Mapping[str, float | None]] = ({}, {})
    """Those that the entry declares, and those of the SRS entry."""
    values: tuple[OwnValue, ...] = ()
    skip_rows: Mapping[RowName, str] = MappingProxyType({})
    has_files: bool = True
    """If so, `skip_rows` is about those, and not about the lines of the entry's own text."""

    def for_entry(self, entry: TableEntry) -> "Dialect":
        return self._replace(values=entry.values, skip_rows=entry.skip_rows, has_files=bool(entry.table))
