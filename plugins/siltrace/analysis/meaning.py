"""An entry reduced to what it means, so that two versions compare equal if only their spelling differs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

from siltrace.model.declaration import Declaration
from siltrace.model.diagnostics import MAX_DC, max_dcs
from siltrace.model.duties import AS_KIND
from siltrace.model.entry import Entry
from siltrace.model.function import Bypass, Function, VotingGroup
from siltrace.model.hazard import Credit
from siltrace.model.hazop import HazopRow
from siltrace.model.identifiers import Reference, id_key, item_key, kind_of, tag_key
from siltrace.model.kind import KINDS
from siltrace.model.log import Log
from siltrace.model.lopa_rows import LopaRow
from siltrace.model.record import Record
from siltrace.model.register_rows import RegisterRow
from siltrace.model.rows import BomRow, DataRow, ModeRow, ReliabilityRow, Row, StepRow, WorksheetRow
from siltrace.model.srs import Deviation
from siltrace.model.weakens import AS_READ, JUDGED, new
from siltrace.reliability.bands import to_12_digits
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Voting

PROSE = "prose"
STEP_ORDER = "order of steps"
ROW_MARK = "row"
"""A field that every row has, so that a whole row can be seen to come or go."""
UNREADABLE = "(unreadable)"
_TEXT = Declaration(JUDGED, AS_KIND)
"""For what no key or column declares: prose, a drawing, the author's own columns."""
_SKIPPED = Declaration(new("Row skipped"), AS_KIND)


class Field(NamedTuple):
    """One value. `part` is the top-level key or the row that holds it, and `name` is its last key or column."""

    label: str
    part: str
    name: str
    value: Any
    declared: Declaration = _TEXT
    is_row: bool = False
    is_inherited: bool = False
    is_written: bool = True
    """In this entry, as opposed to inherited or a default."""
    same_as: Any = None
    """What is compared, where spellings of one value differ."""
    stored_as: str = ""
    """The label by which review records know it, if that is another."""

    @property
    def compared(self) -> Any:
        return self.value if self.same_as is None else self.same_as


Meaning = dict[str, Field]
"""By a key that is the same for every spelling of the label."""


def meaning_of(entry: Entry, rows: Iterable[Row] | None = None) -> Meaning:
    """With `rows`, as if its tables had only those."""
    fields = list(_record_fields(entry, _Place(entry)))
    if isinstance(entry, Log):
        # A log grows without a new revision or review. `review/log_changes.py` compares its records.
        fields = [field for field in fields if field.part != "last_row"]
    else:
        fields += _table_fields(entry, entry.rows(Row) if rows is None else rows)
    fields += _skipped_fields(entry)
    if text := prose_of(entry):
        fields.append(Field(PROSE, PROSE, PROSE, text, same_as=" ".join(text.split())))
    if entry.content.drawing_digest:
        fields.append(Field("drawing content", "drawing", "content", entry.content.drawing_digest[:16]))
    meaning: Meaning = {}
    for field in fields:
        # Custom keys may differ in case alone, and neither may hide the other.
        key = field.label if field.part == "custom" else (field.stored_as or field.label).lower()
        while key in meaning:
            key += "'"
        meaning[key] = field
    return meaning


def _skipped_fields(entry: Entry) -> Iterator[Field]:
    """A skipped row goes by its text. If it only moves, nothing has changed; if its text changes, it is a new one."""
    for row in (row for table in entry.content.tables for row in table.skipped):
        label, reason = f"skip_rows.{row.text}", comparable(row.reason)
        yield Field(label, "skip_rows", "skip_rows", reason, _SKIPPED, is_row=True, same_as=[row.text, reason])


def prose_of(entry: Entry) -> str:
    lines = list(entry.content.body.lines)
    for start, end in sorted((table.span for table in entry.content.tables if table.span), reverse=True):
        del lines[start:end]
    if isinstance(entry, Log):
        lines = [line for line in lines if not line.startswith("#")]  # a new table comes with its heading
    return re.sub(r"\n\s*\n", "\n\n", "\n".join(lines)).strip()


class _Place(NamedTuple):
    """Where a value stands in an entry's front matter, with what its key declares."""

    entry: Entry
    path: tuple[str, ...] = ()
    declared: Declaration = _TEXT

    def inside(self, label: str) -> "_Place":
        return self._replace(path=(*self.path, label))

    def field(self, value: Any, same_as: Any = None) -> Field:
        origin, path = self.entry.origin, self.path
        inherited = not origin.inherited.isdisjoint((path[0], ".".join(path[:2])))
        written = not inherited and path[0] in origin.typed
        return Field(
            ".".join(path),
            path[0],
            path[-1],
            comparable(value),
            self.declared,
            is_inherited=inherited,
            is_written=written,
            same_as=same_as,
        )


def comparable(value: Any) -> Any:
    """Without float noise or line breaks, and in a type that JSON has."""
    if isinstance(value, float):
        return to_12_digits(value)
    if isinstance(value, str):
        return " ".join(value.split())
    if isinstance(value, date | Voting):
        return str(value)
    return value


def _record_fields(record: Record, outer: _Place) -> Iterator[Field]:
    defaults = type(record).model_fields
    for name, declared in record.declarations.items():
        if declared.weakens is AS_READ and not outer.path:
            continue
        place = _Place(outer.entry, (*outer.path, name), declared)
        value = getattr(record, name)
        shows_default = declared.shows_default and outer.path != ("defaults",)
        if not record.knows(name):
            yield place.field(UNREADABLE)
        elif name == "beta_d" and isinstance(record, VotingGroup) and record.beta and value == record.beta / 2:
            continue  # the same as leaving it out
        elif value is not None and (shows_default or value != defaults[name].default):
            yield from _value_fields(record, name, value, place)


def _value_fields(record: Record, name: str, value: Any, place: _Place) -> Iterator[Field]:
    if isinstance(value, Bypass) and not value.allowed:
        yield place.field("none")
    elif isinstance(value, Record):
        yield from _record_fields(value, place)
    elif isinstance(value, dict):
        yield from _mapping_fields(value, place)
        for diagnostic, max_dc in max_dcs(value).items():
            yield place.inside(diagnostic).inside("max_dc")._replace(declared=MAX_DC).field(max_dc)
    elif isinstance(value, Reference):
        yield place.field(value.text, same_as=[_link_key(value, record.links.get(name))])
    elif type(value) is tuple:
        yield from _list_fields(record, name, value, place)
    else:
        yield place.field(value)


def _list_fields(record: Record, name: str, items: tuple[Any, ...], place: _Place) -> Iterator[Field]:
    if name == "channels":
        yield from _channel_fields(items, place)
    elif all(isinstance(item, Record) for item in items):
        labels = _labels(record, name, items)
        for label, item in zip(labels, items, strict=True):
            yield from _record_fields(item, place.inside(label))
        if name == "barriers":
            yield place.inside("order").field(labels)
    elif all(isinstance(item, Reference) for item in items):
        keys = {_link_key(item, record.links.get(name)) for item in items}
        yield place.field(sorted(item.text for item in items), same_as=sorted(keys))
    else:
        yield place.field(sorted(items))


FORMAT_1_KINDS = ("srs", "hazard", "layer", "function", "fmea", "sheet", "proof-test", "sat", "data")


def _link_key(reference: Reference, kind: str | None) -> str:
    """The same with and without the prefix that the key implies."""
    written_kind = kind_of(reference.text)
    # Format 1 knew fewer prefixes, and its stored digests took any other for a part of the name.
    if not kind or written_kind == kind or written_kind in FORMAT_1_KINDS:
        return reference.key
    return id_key(f"{KINDS[kind].about.prefix}-{reference.text}")


def _mapping_fields(mapping: dict[Any, Any], place: _Place) -> Iterator[Field]:
    for name, value in mapping.items():
        inner = place.inside(name.text if isinstance(name, Reference) else str(name))
        if isinstance(value, dict) and value:
            yield from _mapping_fields(value, inner)
        else:
            yield inner.field(value)


def _channel_fields(channels: tuple[Any, ...], place: _Place) -> Iterator[Field]:
    series = [sorted(channel) for channel in channels if not isinstance(channel, VotingGroup)]
    if series:
        keys = sorted(sorted(tag.key for tag in tags) for tags in series)
        yield place.field([" + ".join(tag.text for tag in tags) for tags in sorted(series)], same_as=keys)
    groups = [channel for channel in channels if isinstance(channel, VotingGroup)]
    for number, group in enumerate(groups, 1):
        yield from _record_fields(group, place.inside(group.name or f"group {number}"))


def _labels(owner: Record, key: str, records: tuple[Any, ...]) -> list[str]:
    """Items of a list go by name, so that reordering them is no change."""
    if isinstance(owner, Function) and key == "subsystems":
        return owner.subsystem_names()
    names = []
    for position, record in enumerate(records, 1):
        if isinstance(record, Deviation):
            names.append(" ".join(filter(None, (record.rule, record.entry and record.entry.text, record.subject))))
        elif isinstance(record, Credit) and (named := record.layer or record.function):
            names.append(named.text)
        else:
            names.append(getattr(record, "name", "") or getattr(record, "revision", "") or str(position))
    return names


def row_name(row: Row) -> str:
    if isinstance(row, WorksheetRow):
        return row.item
    if isinstance(row, StepRow):
        return f"step {', '.join(item.text for item in row.items) or row.text('action')}"
    if isinstance(row, RegisterRow):
        return row.function or row.text("inputs") or "row"
    if row.table.layout == "lopa":
        return ", ".join(filter(None, map(row.text, ("scenario", "cause", "layer")))) or "row"
    return row.name if isinstance(row, DataRow | HazopRow) else row.text("tag")


def _row_names(row: Row) -> list[str]:
    """Each device of a BOM row is a row of its own here, however the author grouped them."""
    if isinstance(row, BomRow) and row.tags:
        return [tag.text for tag in row.tags]
    return [row_name(row)]


def _own_column_fields(row: Row, part: str, others: dict[str, int]) -> Iterator[Field]:
    """Stored review records know the columns of format 2 as the author's own too, and by their text."""
    known = {index: column for column, index in row.table.columns.items()}
    for header, index in {header.lower(): index for header, index in others.items()}.items():
        # In a shared file, the Sheet cell only says whose row it is.
        if not row.cells[index] or (row.table.is_share and known.get(index) == "sheet"):
            continue
        own_name, text = f"{header} (own column)", comparable(row.cells[index])
        label = f"{part}.{own_name}"
        if column := known.get(index):
            figure = _newer_figures(row).get(column)
            value = text if figure is None else comparable(figure)
            declared = row.table.declared[column]
            yield Field(f"{part}.{column}", part, column, value, declared, is_row=True, same_as=text, stored_as=label)
        else:
            yield Field(label, part, own_name, text, is_row=True)


def _newer_figures(row: Row) -> dict[str, Any]:
    if isinstance(row, StepRow):
        return {"interval": row.interval_h}
    if isinstance(row, BomRow):
        return {"service_factor": row.service_factor}
    if isinstance(row, DataRow):
        figures: dict[str, Any] = {"proof_test_coverage": row.proof_test_coverage, "error_factor": row.error_factor}
        if row.certificate:
            figures |= {"certified_sil": row.certificate.sil, "valid_until": row.certificate.valid_until}
        if certified := row.certified:
            figures |= {"pfd_avg": certified.pfd_avg, "at_interval": certified.at_interval_h, "pfh": certified.pfh}
        return figures
    if isinstance(row, ModeRow) and row.diagnostic and row.diagnostic.stated_in == "row":
        return {"diagnostic_interval": row.diagnostic.interval_h}
    return {}


def _table_fields(entry: Entry, rows: Iterable[Row]) -> Iterator[Field]:
    seen: Counter[str] = Counter()
    order = []
    others = {table: table.other_columns(as_in_format_1=True) for table in entry.content.tables}
    for row in rows:
        if isinstance(row, LopaRow):
            # What its other cells mean is among the hazard's scenarios.
            yield from _own_column_fields(row, row_name(row), others[row.table])
            continue
        values = _row_values(row)
        for name in _row_names(row):
            seen[name.lower()] += 1
            count = seen[name.lower()]
            part = name if count == 1 else f"{name} ({count})"
            order.append(part)
            if isinstance(row, BomRow):
                values["tag"] = name
            yield Field(part, part, ROW_MARK, "present", is_row=True)
            yield from _own_column_fields(row, part, others[row.table])
            for column, value in values.items():
                if value not in (None, "", []):
                    declared, spelling = row.table.declared.get(column, _TEXT), _spelling(column, value)
                    yield Field(
                        f"{part}.{column}", part, column, comparable(value), declared, is_row=True, same_as=spelling
                    )
    if entry.about.name == "proof-test" and order:
        yield Field(STEP_ORDER, STEP_ORDER, STEP_ORDER, order, same_as=[name.lower() for name in order])
    if not entry.content.complete:
        yield Field("tables", "tables", "tables", f"(partly unreadable, {entry.content.digest[:8]})")
    if remarks := sorted(remark for table in entry.content.tables for remark in table.remarks):
        yield Field("table notes", "table notes", "table notes", remarks)


def _spelling(column: str, value: Any) -> Any:
    if column == "functions":
        return sorted(map(id_key, value))
    if column in ("tag", "model", "item"):
        to_key = item_key if column == "item" else tag_key
        return [to_key(part) for part in value] if isinstance(value, list) else to_key(value)
    return None


def _row_values(row: Row) -> dict[str, Any]:
    """Each known column's value: as it was understood, or else as its text."""
    values: dict[str, Any] = {
        column: row.text(column) for column in row.table.columns if not row.table.is_new_column(column)
    }
    typed: dict[str, Any] = {}
    if isinstance(row, WorksheetRow):
        causes = [str(cause) for cause in row.causes]
        typed = dict.fromkeys(row.stated) | {"tag": [tag.text for tag in row.tags], "rate": row.rate, "causes": causes}
    if isinstance(row, ModeRow):
        typed |= {"class": row.effect, "dc": row.claimed_dc or 0.0}
    elif isinstance(row, ReliabilityRow):
        typed |= {"mttr": row.mttr_h}
    elif isinstance(row, RegisterRow):
        typed = {name: row.value(name) for name in values if name in row.values}
        typed |= {f"effect on {effect.tag}": effect.text or "marked" for effect in row.effects}
    elif isinstance(row, HazopRow):
        typed = row.outline._asdict()
    elif isinstance(row, BomRow):
        typed = {"type": row.type, "sc": row.sc, "functions": [function.text for function in row.functions]}
    elif isinstance(row, StepRow):
        kind = "Partial" if row.partial else "Comprehensive"
        typed = {"item": [item.text for item in row.items], "kind": kind, "coverage": row.coverage}
    elif isinstance(row, DataRow):
        typed = {
            "tag": [tag.text for tag in row.tags],
            "type": row.type,
            "sc": row.sc,
            "useful_life": row.useful_life_h,
        }
        if row.rates:
            typed |= dict.fromkeys(("s", "rate", "safe_share", "safe_dc", "dc", "b10d", "cycles"))
            typed |= dict(zip(Rates._fields, row.rates, strict=True))
    return values | {column: value for column, value in typed.items() if column not in row.unread}
