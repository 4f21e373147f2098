"""IDs, `[[links]]`, live values and `siltrace` blocks in running text, and what each refers to."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.blocks import block_kinds
from siltrace.analysis.live_values import is_value_name, live_value, own_value, scope_of
from siltrace.model.body import Body
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, quoted, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import item_key
from siltrace.model.kind import KINDS
from siltrace.model.record import key_spelling
from siltrace.model.rows import WorksheetRow
from siltrace.reading.formats.extensions import extension_syntax

# Whatever an earlier alternative matches is passed over: escapes, code, links, HTML, addresses, attribute lists.
_MENTION = re.compile(
    r"""\\.
    | (?P<ticks>`+)(?!`)[\s\S]{1,2000}?(?<!`)(?P=ticks)(?!`)
    | \[\[(?P<explicit>[^\[\]\n]{1,200})\]\]
    | \[(?:[^\[\]]|\[[^\[\]]{0,200}\]){0,500}\](?:\([^()\n]{0,500}\)|\[[^\[\]\n]{0,200}\])
    | <(?:a|code)\b[^<>]{0,500}>[^<]{0,500} | <[^<>\s][^<>]{0,500}> | \b[a-z]{2,8}://\S+ | \{[:. \#][^{}\n]{0,200}\}
    | (?<![\w+./\#@-])FMEA(?=\ (?P<model>[^\W\d_][\w.-]{0,100}))
    | (?<![\w+./\#@-])(?P<bare>[^\W\d_]{1,20}(?:[-_0-9][\w.-]{0,100}|\ [0-9][\w.]{0,30}))""",
    re.VERBOSE,
)
_SURELY_AN_ID = re.compile(
    r"(?:HA|SF)[-_](?:[A-Za-z]+-[0-9]+|[0-9]{3,})|FMEA[ _-]?[0-9]{3,}(?:\.[0-9x]+)+|SAT[ _-]?[0-9]{3,}"
)
_LINK_LABEL = re.compile(r"[ \t>]*(\[[^\[\]]+\]):[ \t]*\S+(?:[ \t]+[\"'(].*)?[ \t]*")


class Target(NamedTuple):
    entry: Entry
    row: WorksheetRow | None = None


class Mention(NamedTuple):
    line: int
    """Counted from the body's first."""
    start: int
    end: int
    text: str
    target: Target | None
    path: str = ""
    """For a live value: where it is among the entry's keys and results. Without an ID, `text` is empty."""
    is_explicit: bool = False
    in_heading: bool = False

    @property
    def written(self) -> str:
        return ":".join(filter(None, (self.text, self.path)))


def mentions(analysis: Analysis, body: Body) -> Iterator[Mention]:
    """Those that name something, and those that must and do not."""
    labels = {found[1].lower() for line in body.lines if "]:" in line and (found := _LINK_LABEL.fullmatch(line))}
    for stretch in body.prose:
        text = "\n".join(body.lines[stretch.start : stretch.end])
        line, line_start, end = stretch.start, 0, 0
        foreign = _foreign_positions(text, labels)
        for found in _MENTION.finditer(text):
            if found.start() < end:
                continue  # the model's name, in the ID of its FMEA
            if found.start() in foreign and not _is_live_value(found["explicit"]):
                continue
            if found["explicit"]:
                name, _, path = (part.strip() for part in found["explicit"].partition(":"))
                target, length = _find(analysis, name), len(found[0])
                if not target and not path and is_value_name(name):
                    name, path = "", name
            elif (found["bare"] and (known := _bare(analysis, found["bare"]))) or (
                found["model"] and (known := _of_model(analysis, found["model"]))
            ):
                (name, target), path = known, ""
                length = len(name)
            else:
                continue
            end = found.start() + length
            line += text.count("\n", line_start, found.start())
            line_start = max(line_start, text.rfind("\n", line_start, found.start()) + 1)
            start = found.start() - line_start
            yield Mention(line, start, start + length, name, target, path, bool(found["explicit"]), stretch.is_heading)


def _foreign_positions(text: str, link_labels: set[str]) -> set[int]:
    """Where a link would break what Markdown or another extension makes of the text."""
    positions: set[int] = set()
    for found in extension_syntax(text):
        positions.update(range(*found.span()))
    if link_labels:
        for found in re.finditer(r"(?<!\[)\[[^\[\]]+\]", text):
            if found[0].lower() in link_labels:
                positions.update(range(*found.span()))
    return positions


def _is_live_value(explicit: str | None) -> bool:
    """A live value becomes plain text, so it may stand in a formula. The slice `[[1:3]]` is none."""
    return bool(explicit and (re.search(r":\s*[^\W\d]", explicit) or explicit in Function.keys))


def _bare(analysis: Analysis, word: str) -> tuple[str, Target | None] | None:
    word = word.rstrip("._-")
    for name in dict.fromkeys([word, re.sub(r"-[a-z]+$", "", word)]):
        if (target := _find(analysis, name)) or _SURELY_AN_ID.fullmatch(name):
            return name, target
    return None


def _of_model(analysis: Analysis, word: str) -> tuple[str, Target | None] | None:
    """`FMEA BV-40` is an ID only if a model's FMEA has it, since any word may follow "FMEA"."""
    name = f"FMEA {word.rstrip('._-')}"
    entry = analysis.project.find(name)
    return (name, Target(entry)) if isinstance(entry, Fmea) and entry.model else None


def _find(analysis: Analysis, name: str) -> Target | None:
    if entry := analysis.project.find(name):
        return Target(entry)
    if not name.lower().startswith("fmea"):
        return None
    # `FMEA 201.1.3` is item 201.1.3 of an FMEA of sheet 201, or item 3 of FMEA 201.1.
    key = item_key(name)
    owner, _, last = key.rpartition(".")
    fmea = analysis.project.find(owner, "fmea")
    sheet = f"fmea-{key.partition('.')[0]}."
    candidates = [(other, key) for other in analysis.plant.modes if other.key.startswith(sheet)]
    for other, item in [*candidates, *([(fmea, last)] if isinstance(fmea, Fmea) else [])]:
        rows = [mode.row for mode in analysis.plant.items(other, item)]
        if row := next(iter(rows or (row for row in other.rows(WorksheetRow) if item_key(row.item) == item)), None):
            return Target(other, row)
    return None


def value_of(analysis: Analysis, mention: Mention, page: Entry | None) -> str:
    """The text for a live value in running text. `page` is the entry in which it stands, if any."""
    if mention.target:
        return live_value(analysis, mention.target.entry, mention.path)
    if page and not mention.text:
        return own_value(analysis, mention.path, scope_of(analysis, page))
    if mention.text:
        raise BadInput(f"There is no entry {mention.text}.", "Correct it.", rule="broken-link")
    if mention.path[0].isupper() and key_spelling(mention.path) not in Function.keys:
        hint = "Write an entry's ID in the brackets, or put it in `backticks`."
        raise BadInput(f"There is no entry {mention.path}.", hint, rule="broken-link")
    hint = f"Name the entry, like [[SF-PRES-001:{mention.path}]], or put it in `backticks`."
    raise BadInput(f"[[{mention.path}]] names no entry, and this page has no function.", hint, rule="broken-link")


def placement(analysis: Analysis, request: str, page: Entry | None) -> tuple[str, Entry | None]:
    """A block holds a name and, for an entry's table or figure, an ID. On an entry's own page that may be left out."""
    words = re.sub(r"(?m)^\s*(?:show|table|figure|view|entry|id|for) *:", "", request).replace(":", " ").split()
    name, written = "".join(words[:1]).lower(), " ".join(words[1:])
    known = block_kinds()
    if name not in known:
        hint = f"{suggestion(name, known)}Use one of: {', '.join(known)}."
        raise BadInput(f"{quoted(request)} is not a table or figure.", hint, rule="broken-link")
    kind = known[name]
    if kind is None:
        if written:
            raise BadInput(f"{quoted(request)} is not a table or figure.", "It takes no ID.", rule="broken-link")
        return name, None
    entry = analysis.project.find(written, kind) if written else page
    if entry is None or entry.about.name != kind:
        hint = f"Write the {kind} entry's ID after it, like `{name} {KINDS[kind].about.example_id}`."
        raise BadInput(f"{quoted(request)} names no {kind} entry.", hint, rule="broken-link")
    return name, entry
