"""What a SIF list or a cause and effect matrix states, in a function's own terms and with the cell of each value."""

from dataclasses import dataclass, field
from typing import NamedTuple

from siltrace.model.findings import Finding, Location
from siltrace.model.rows import Row, Table, column_letters
from siltrace.model.tags import expanded

GROUP_COLUMNS = {
    "sensor": ("inputs", "input_voting"),
    "logic": ("solvers", "solver_voting"),
    "final": ("outputs", "output_voting"),
}
"""For each role, the column of its tags and that of its voting."""


@dataclass(frozen=True, slots=True)
class Stated:
    """One value."""

    text: str
    """As an entry would have it, with its unit: `85 barg`, `12 months`, `de-energize`."""
    index: int
    """The position of its cell in the row."""
    where: Location
    is_guess: bool = False
    """It is taken from words that were written for another purpose. It may start an entry, and is not compared."""


class StatedGroup(NamedTuple):
    """The sensors, the logic solver or the final elements of a row. Either the tags or the voting may be missing."""

    tags: tuple[str, ...]
    """As written, so one may be a shorthand like `PT-1A/B/C`."""
    voting: str
    """Like `2oo3` or `any`."""
    inner_voting: str = ""
    """For `1oo2 per pass, any of 4`: 1oo2, while `voting` is any."""
    inner_tags: tuple[tuple[str, ...], ...] = ()
    """The tags of each inner vote."""

    @property
    def each_tag(self) -> list[str]:
        return [tag for written in self.tags for tag in expanded(written)]


@dataclass(frozen=True, slots=True)
class StatedEffect:
    """A mark of a matrix, or a final element of a list with its action."""

    tag: str
    action: str
    """One of `ACTIONS`. Empty where the table only says that the device acts."""
    index: int
    where: Location
    delay: str = ""
    is_credited: bool = True
    """False for a mark in brackets."""

    @property
    def text(self) -> str:
        """As it is written under `effects`."""
        return f"{self.action} after {self.delay}" if self.delay and self.action else self.action


class EffectColumn(NamedTuple):
    """The header of one effect of a matrix."""

    tags: tuple[str, ...]
    action: str
    """Empty if the header has none."""
    delay: str = ""
    service: str = ""
    is_unread: bool = False


class Note(NamedTuple):
    """Text beside the rows of a table."""

    text: str
    where: Location
    row: str = ""
    """As `skip_rows` names it. Empty for a note under the table."""


@dataclass(eq=False, slots=True, kw_only=True)
class RegisterRow(Row):
    """A function of a list, or a cause of a matrix. A function may have several rows."""

    function: str = ""
    """Its ID. Empty for a row of no function, and in a matrix that has no column for it."""
    values: dict[str, Stated] = field(default_factory=dict)
    """By a function's key, like `sil` or `trip_mode`. Beside those there are `scenario`, `drawing` and `service`;
    `bypass` (`none`, or its words) with `bypass_duration`; and `start_override` with `start_override_duration`.
    """
    groups: dict[str, StatedGroup] = field(default_factory=dict)
    """By role: `sensor`, `logic` and `final`."""
    effects: list[StatedEffect] = field(default_factory=list)
    unread_marks: set[int] = field(default_factory=set)
    trips_alone: bool = True
    """False for a row that only counts towards the vote of another."""

    def value(self, key: str) -> str:
        return self.values[key].text if key in self.values else ""

    @property
    def sensors(self) -> list[str]:
        return self.groups["sensor"].each_tag if "sensor" in self.groups else []

    @property
    def number(self) -> str:
        assert isinstance(self.table, RegisterTable)
        return self.table.number_of(self.line)


@dataclass(eq=False, slots=True)
class RegisterTable(Table):
    """A SIF list, or a matrix with a row for each cause, whichever way round it stands in its file."""

    label_line: int = 0
    is_turned: bool = False
    """Its rows are the file's columns, counted from 1, and its columns are the file's rows."""
    effects: dict[int, EffectColumn] = field(default_factory=dict)
    """By position. Only a matrix has them."""
    not_understood: dict[str, int] = field(default_factory=dict)
    """The position of each column that holds something and is neither read nor ignored, by its name in `columns`."""
    passed_over: set[int] = field(default_factory=set)
    """The positions of columns that hold nothing to read."""
    notes: list[Note] = field(default_factory=list)
    """Those that `last_row` and `skip_rows` do not set aside."""
    last_row: int = 0
    """The file's last row above the notes."""
    faults: list[Finding] = field(default_factory=list)
    """The cells that could not be read. These findings name no entry yet."""

    @property
    def is_matrix(self) -> bool:
        return bool(self.effects)

    @property
    def noun(self) -> str:
        return "cause and effect matrix" if self.is_matrix else "SIF list"

    @property
    def records(self) -> list[RegisterRow]:
        return [row for row in self.rows if isinstance(row, RegisterRow)]

    def other_columns(self, *, as_in_format_1: bool = False) -> dict[str, int]:
        """Those that are ignored. The rest are effects, or are reported together as not understood."""
        taken = {*self.effects, *self.not_understood.values(), *self.passed_over}
        return {name: index for name, index in Table.other_columns(self).items() if index not in taken}

    def number_of(self, line: int) -> str:
        return f"column {column_letters(line - 1)}" if self.is_turned else str(line)

    def place(self, line: int, index: int) -> Location:
        if self.is_turned:
            line, index = index + 1, line - 1
        return Table.place(self, line, index)
