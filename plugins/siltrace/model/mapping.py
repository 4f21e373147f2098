"""The keys that say where a table stands in its file, and what its columns and their values mean."""

import re
from typing import Annotated, Any, NamedTuple

from pydantic import WithJsonSchema

from siltrace.model.declaration import Unit
from siltrace.model.fields import (
    PAIRS,
    SCALAR,
    ConvertedBy,
    converted,
    described,
    is_answer,
    is_evidence,
    mapping,
    pairs,
    scalar,
)
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import normalised
from siltrace.model.record import YamlMapping

_ROWS = re.compile(r"([1-9][0-9]{0,6})(?: ?(?:-|–|to) ?([1-9][0-9]{0,6}))?")
_ROW_NAME = re.compile(r"(?:(.+)[!:] ?)?([1-9][0-9]{0,6}|column [a-z]{1,2})", re.IGNORECASE)
MOST_HEADER_ROWS = 5
EMPTY = "(empty)"
"""What `values` calls an empty cell."""


class RowName(NamedTuple):
    """`166`, `Modes!166` or `modes.csv!166`. A form's record goes by its column: `column C`."""

    source: str
    """A tab, a file, or `file#tab`; empty for whichever table has such a row."""
    row: str

    def is_in(self, file: str, tab: str) -> bool:
        source, path = self.source.casefold(), f"/{file}".casefold()
        whole = f"{path}#{tab.casefold()}"
        return source in ("", tab.casefold()) or path.endswith(f"/{source}") or whole.endswith(f"/{source}")

    def __str__(self) -> str:
        return f"{self.source}!{self.row}" if self.source else self.row


class OwnValue(NamedTuple):
    """What the author's text in a cell stands for."""

    column: str
    """Empty for any column."""
    written: str
    meant: str


class ColumnWithValues(str):
    """The name of one of siltrace's columns, with what the author's words in it stand for."""

    values: dict[str, str]


def values_of(column: str) -> dict[str, str]:
    return column.values if isinstance(column, ColumnWithValues) else {}


def is_class(column: str) -> bool:
    return normalised(column) in ("s/d/ne", "class")


def header_lines(text: str) -> range:
    """`19`, or `19-21`."""
    found = _ROWS.fullmatch(text.strip())
    lines = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not 0 < len(lines) <= MOST_HEADER_ROWS:
        problem = f"{quoted(text)} is not a row number, or a range of up to {MOST_HEADER_ROWS} rows."
        raise BadInput(problem, "Write it like 19, or 19-21.")
    return lines


def header_row_text(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _header_row(text: str) -> str:
    lines = header_lines(text)
    return header_row_text(lines[0], lines[-1])


def _last_row(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,6}", text.strip()):
        raise BadInput(f"{quoted(text)} is not a row number.", "Write the number of the table's last row, like 84.")
    return int(text)


def row_name(text: str) -> RowName:
    found = _ROW_NAME.fullmatch(text.strip())
    if not found:
        raise BadInput(f"{quoted(text)} is not a row number.", "Write it like 166, or with its tab, like Modes!166.")
    return RowName((found[1] or "").strip(), found[2].upper().replace("COLUMN", "column"))


def skip_reason(text: str) -> str:
    if not is_evidence(text):
        raise BadInput("You have not yet said why this row must not count.", "Write the reason, like `The sum`.")
    return str(text).strip()


def value_meant(written: str, meant: str) -> str:
    if not is_answer(meant):
        hint = f"Write the value that it means, or {EMPTY} if it has none."
        raise BadInput(f"You have not yet said what {quoted(written)} stands for.", hint)
    return "" if meant.strip() == EMPTY else str(meant).strip()


def _own_values(written: Any) -> tuple[OwnValue, ...]:
    """Under a column's name they hold in that column, and otherwise in any."""
    found = []
    for name, item in mapping(written).items():
        try:
            if isinstance(item, YamlMapping):
                found += [OwnValue(str(name), *pair) for pair in _values(item).items()]
            else:
                found.append(OwnValue("", _as_written(name), value_meant(name, scalar(item))))
        except BadInput as fault:
            fault.line = written.places[name].line
            raise
    return tuple(found)


def _as_written(text: str) -> str:
    return "" if text.strip() == EMPTY else str(text)


def _values(written: Any) -> dict[str, str]:
    values: dict[str, str] = {}
    for own, meant in mapping(written).items():
        if normalised(own) in map(normalised, values):
            raise BadInput(f"{quoted(own)} is given twice.", "Keep one.")
        values[_as_written(own)] = value_meant(own, scalar(meant))
    return values


def _column(written: Any) -> str:
    if not isinstance(written, YamlMapping):
        return str(scalar(written))
    if set(written) != {"column", "values"}:
        hint = "Write it like {column: S/D/NE, values: {Y: D, N: S}}."
        raise BadInput("A column with values has the two keys `column` and `values`.", hint)
    column = ColumnWithValues(scalar(written["column"]))
    column.values = _values(written["values"])
    if not all(map(str.strip, column.values)) and not is_class(column):
        problem = "Only in the column S/D/NE can an empty cell be given a value."
        raise BadInput(problem, "Take it out of `values`, and fill in the cells.")
    return column


def _columns(written: Any) -> dict[str, str]:
    columns = {}
    for own, column in mapping(written).items():
        try:
            columns[str(own)] = _column(column)
        except BadInput as fault:
            fault.line = written.places[own].line
            raise
    return columns


_WITH_VALUES: dict[str, Any] = {
    "type": "object",
    "properties": {"column": SCALAR, "values": {"type": "object", "additionalProperties": SCALAR}},
    "required": ["column", "values"],
    "additionalProperties": False,
}
Columns = Annotated[
    dict[str, str],
    ConvertedBy(_columns),
    WithJsonSchema({"type": "object", "additionalProperties": {"anyOf": [SCALAR, _WITH_VALUES]}}),
]
OwnValues = Annotated[
    tuple[OwnValue, ...],
    ConvertedBy(_own_values),
    WithJsonSchema(
        {"type": "object", "additionalProperties": {"anyOf": [SCALAR, _WITH_VALUES["properties"]["values"]]}}
    ),
]
SkipRows = Annotated[dict[RowName, str], pairs(row_name, skip_reason), PAIRS]
HeaderRow = Annotated[str, converted(_header_row), described("19-21")]
LastRow = Annotated[int | None, converted(_last_row), described("84"), Unit.NUMBER]
