"""The keys with which an entry reads a table where it stands, in the contractor's file."""

from collections import Counter
from collections.abc import Mapping

from siltrace.display import counted
from siltrace.imports.hand_over.account import Account, each
from siltrace.imports.hand_over.given import Given, path_in_project, place_of
from siltrace.imports.hand_over.text import line, under
from siltrace.model.declaration import Column
from siltrace.model.findings import quoted
from siltrace.reading.tables.guesses import OPEN
from siltrace.reading.tables.headers import name_of
from siltrace.reading.tables.layout import IGNORE

_FIGURES_MAY_BE = {"lopa": "Layer, Modifier, or ignore"}
_SUBSYSTEM_KEYS = {
    "beta": ("beta", "betafactor", "β", "βfactor"),
    "mttr": ("mttr", "repairtime"),
    "response_time": ("responsetime", "stroketime", "closingtime"),
}
"""Contractors give these for a device or a model, under these headers. No column of such a table can take them."""


def _choices(table: Given, text: str) -> str:
    for key, words in _SUBSYSTEM_KEYS.items():
        if name_of(text) in words and table.layout.name in ("bom", "data"):
            return f"give each subsystem its worst value as `{key}`, then write ignore"
    return _FIGURES_MAY_BE.get(table.layout.name, "one of siltrace's columns, or ignore")


class InPlace:
    """A header is mapped once, in the SRS entry, unless a table of another kind has the same header."""

    def __init__(self, tables: list[Given], other_headers: list[str], account: Account) -> None:
        self._tables, self._account = tables, account
        named = {(table.layout.name, name_of(text)) for table in tables for text in table.headers}
        self._uses = Counter([word for _, word in named] + [*map(name_of, other_headers)])
        self._with_notes: set[Given] = set()
        self._open_words = {name_of(text) for table in tables for text in table.not_understood}

    def _is_shared(self, text: str) -> bool:
        return self._uses[name_of(text)] > 1

    def project_columns(self) -> list[str]:
        """For the SRS entry. A column that is not understood is asked about here, so that it is asked once."""
        lines, seen = [], set()
        for table in self._tables:
            place = place_of(table.grid)
            own = {text: line(text, known) for text, known in table.guesses.items() if not self._is_shared(text)}
            for text in table.not_understood:
                shared = "; other tables have it too" if self._is_shared(text) else ""
                own[text] = line(text, OPEN, _choices(table, text) + shared)
            new = [mapping for text, mapping in own.items() if name_of(text) not in seen]
            seen |= set(map(name_of, own))
            lines += [f"# {place}", *new] if new else []
            if meant := [f"{quoted(text)} is {known}" for text, known in table.guesses.items() if known != IGNORE]:
                self._account.guessed.append(f"In {place}: {each(meant)}.")
            if table.not_understood:
                names = each(map(quoted, table.not_understood))
                self._account.questions.append(f"index.md, `columns`: say what to make of {names} in {place}.")
        return under("columns", lines)

    def keys(self, tables: list[Given], entry_path: str) -> list[str]:
        names = [f"../{path_in_project(table.grid)}" for table in tables]
        lines = [line("table", names if names[1:] else names[0])]
        if header_row := next((table.header_row for table in tables if table.header_row), ""):
            lines.append(line("header_row", header_row))
        if any(table.notes for table in tables):
            lines.append(line("last_row", str(max(table.last_row for table in tables))))
        columns = {text: known for table in tables for text, known in self._own_columns(table).items()}
        lines += under("columns", [line(text, known) for text, known in columns.items()])
        return lines + under("skip_rows", [text for table in tables for text in self._notes(table, entry_path, tables)])

    def kept_from_answers(
        self, headers: list[str], columns: dict[str, int], declared: Mapping[str, Column]
    ) -> dict[str, str]:
        """The headers that this table reads, and that are asked about for another. The answer must not reach here."""
        read = {headers[index]: declared[name].header for name, index in columns.items()}
        return {text: known for text, known in read.items() if name_of(text) in self._open_words}

    def _own_columns(self, table: Given) -> dict[str, str]:
        kept = self.kept_from_answers(table.headers, table.found.columns, table.layout.columns)
        return kept | {text: known for text, known in table.guesses.items() if self._is_shared(text)}

    def _notes(self, table: Given, entry_path: str, tables: list[Given]) -> list[str]:
        """The first entry that reads a table asks about the notes under it."""
        if not table.notes or table in self._with_notes:
            return []
        self._with_notes.add(table)
        self._account.questions.append(
            f"{entry_path}.md, `skip_rows`: {counted(len(table.notes), 'row')} of notes under {place_of(table.grid)}. "
            "Carry what they say into the entries, and write there where it went."
        )
        tab = f"{table.grid.sheet or table.grid.file}!" if tables[1:] else ""
        return [line(f"{tab}{row}", OPEN, text) for row, text in table.notes.items()]
