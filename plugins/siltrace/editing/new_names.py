"""Which thing is to be renamed, whether it may have the new name, and how that is written in each place."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from siltrace.editing.names import Name, NameKind, Names
from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.entry import Entry
from siltrace.model.fields import is_evidence
from siltrace.model.findings import CannotRun, quoted, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key, is_usable_id, item_key, kind_of, tag_key
from siltrace.model.log import Log
from siltrace.model.log_forms import FilledForm
from siltrace.model.log_rows import LogRow, function_of, procedure_of
from siltrace.model.tags import expanded

NOUNS = {"entry": "an entry", "tag": "a device tag", "model": "a model"}

# These would need quotes or escapes in front matter, in a Markdown table or in a CSV file.
_SIGNS = re.compile(r"""[,;:\[\]{}|"'`*\\<>#]|^[^\w+=-]|^_|^- |^ | $|_$|  """)
_CASES: tuple[Callable[[str], str], ...] = (str, str.lower, str.upper)


class Renaming(NamedTuple):
    name: Name
    old: str
    new: str
    prefix: str = ""
    """Of the entry's kind, if both IDs may be written without it."""

    def for_(self, written: str) -> str:
        """The new name in the manner of this spelling of the old: in its letter case, and with or without prefix."""
        to_key = id_key if self.name.kind == "entry" else tag_key
        old, new = self.old, self.new
        if self.prefix and to_key(written) != self.name.key:
            old, new, to_key = _without(self.prefix, old), _without(self.prefix, new), tag_key
        for spelt_old, spelt_new in zip(_spellings(old), _spellings(new), strict=True):
            if spelt_old == written and to_key(spelt_new) == to_key(new):
                return spelt_new
        return new


def _without(prefix: str, entry_id: str) -> str:
    return re.sub(rf"(?i)^{prefix}[ _-]?", "", entry_id)


def _spellings(name: str) -> Iterator[str]:
    marks = [re.sub(r"^([^\W\d_]+)[ _-]?", rf"\g<1>{mark}", name) for mark in ("", " ", "-", "_")]
    for spelt in (name, *marks, name.replace(" ", ""), name.replace("-", "–"), name.replace("-", "‑")):
        yield from (case(spelt) for case in _CASES)


def renamings(names: Names, old: str, new: str, kind: NameKind | None) -> list[Renaming]:
    """The one that is asked for. A model takes along the FMEA that is named after it."""
    name = _meant(names, old, kind)
    found = [_checked(names, name, new)]
    for fmea in names.project.of(Fmea) if name.kind == "model" else ():
        if tag_key(fmea.model) == name.key and kind_of(fmea.id) == "fmea" and item_key(fmea.id) == name.key:
            model = _without("fmea", fmea.id)
            new_id = fmea.id.removesuffix(model) + found[0].for_(model)
            found.append(_checked(names, Name("entry", fmea.key), new_id))
    return found


def _meant(names: Names, old: str, kind: NameKind | None) -> Name:
    found = [name for name in names.called(old) if kind in (None, name.kind)]
    if len(found) > 1:
        options = " or ".join(f"--kind {name.kind}" for name in found)
        raise CannotRun(f"{old} is {' and '.join(NOUNS[name.kind] for name in found)}. Say which, with {options}.")
    if not found:
        hint = f"{suggestion(old, names.spelling.values())}Put a name that has a space in quotes."
        if len(expanded(old)) > 1:
            hint = "Rename its tags one at a time."
        raise CannotRun(f"{quoted(old)} is not {NOUNS.get(kind or '', 'an entry, a tag or a model')} here. {hint}")
    return found[0]


def _checked(names: Names, name: Name, new: str) -> Renaming:
    old = names.spelling[name]
    if new == old:
        raise CannotRun(f"{old} has that name already.")
    if not is_usable_id(new) or _SIGNS.search(new) or not is_evidence(new) or new in ("null", "all"):
        hint = "Use letters and digits, with single spaces or - . / + between them, and no placeholder."
        raise CannotRun(f"{quoted(new)} cannot be a name. {hint}")
    if name.kind == "tag" and len(expanded(new)) > 1:
        raise CannotRun(f"{new} stands for several tags. Give one.")
    if others := [other for other in names.called(new) if other != name]:
        raise CannotRun(f"{new} is taken: it is {NOUNS[others[0].kind]} of this project. Choose another name.")
    entry = names.project.entries[name.key] if name.kind == "entry" else None
    if entry and kind_of(new) != entry.about.name and (kind_of(new) or not entry.kind):
        hint = f"Write it like {entry.about.example_id}. For a scheme of your own, first give the entry `kind`."
        raise CannotRun(f"{new} is not the ID of a {entry.about.noun}. {hint}")
    if name not in names.called(new):
        _refuse_if_recorded(names, name, new, entry)
    may_be_short = entry and kind_of(new) and not names.project.find(_without(entry.about.prefix, new))
    return Renaming(name, old, new, entry.about.prefix if entry and may_be_short else "")


def _refuse_if_recorded(names: Names, name: Name, new: str, entry: Entry | None) -> None:
    """It would come by the records or the reviews of whatever had that name before."""
    old_keys, new_keys = _keys_of(names.spelling[name], entry), _keys_of(new, entry)
    for log in names.project.of(Log):
        if not new_keys.isdisjoint(map(id_key, _recorded_in(log, entry, old_keys))):
            raise CannotRun(f"{new} is taken: {log.id} keeps records under that name. Choose another name.")
    if entry and any(id_key(review.entry) == id_key(new) for review in names.project.reviews):
        raise CannotRun(f"{new} is taken: there are review records under that name. Choose another name.")


def _recorded_in(log: Log, entry: Entry | None, own_keys: set[str]) -> Iterator[str]:
    """The names under which it has records, without those that the thing to be renamed had before."""
    yield from log.retired
    yield from (table.heading["subject"] for table in log.content.tables if isinstance(table, FilledForm))
    if isinstance(entry, ProofTest | Function):
        named_in = procedure_of if isinstance(entry, ProofTest) else function_of
        yield from (named.text for row in log.rows(LogRow) if (named := named_in(row)))
    for value in log.values:
        if own_keys.isdisjoint(map(id_key, _each(value.meant))):
            yield from _each(value.written)


def _keys_of(name: str, entry: Entry | None) -> set[str]:
    return {id_key(name), id_key(_without(entry.about.prefix, name) if entry else name)}


def _each(cell: str) -> list[str]:
    return [tag for part in re.split(r"[,;\n]", cell) for tag in expanded(part.strip())]
