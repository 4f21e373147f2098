"""Find the header, the rows and the effects of a list or matrix in a grid, whichever way round it stands."""

import re
from dataclasses import dataclass, field

from siltrace.model.register_rows import EffectColumn
from siltrace.reading.formats.grid import Grid
from siltrace.reading.registers import words
from siltrace.reading.registers.columns import RESULT, column_named, find_columns, is_function_id, is_sensor
from siltrace.reading.registers.sif_list_layout import REGISTER
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reading.tables.headers import Renames, targets
from siltrace.reading.tables.layout import IGNORE, header

Lines = dict[int, list[str]]
"""Rows of equal width, by their number."""

_MOST_HEADER_LINES = 40
_MOST_TURNED_ROWS = 2000
_OF_A_CAUSE = {"id", "sil", "input_voting", "setpoint", "trip_on", "units"}
_OF_ANOTHER_TABLE = re.compile(
    r"initiatingevent|(?<!test)frequency|guideword|deviation|manufacturer|^model|hersteller|^lambda"
)
_DRAWING = re.compile(r"(?i)p&?id|dwg|^r&?i\b")
_ROW_LABELS = ("tag", "action", "title", "service", "outputs", "drawing")


@dataclass
class Frame:
    """A table's parts. If it is turned, its lines are the file's columns."""

    lines: Lines
    is_turned: bool
    label_line: int
    first_line: int
    """The first under the header."""
    headers: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    effects: dict[int, list[str]] = field(default_factory=dict)
    """By position, the texts of an effect's header. The one with its tag is first."""

    def filled(self, index: int) -> list[str]:
        below = (cells for line, cells in self.lines.items() if line >= self.first_line)
        return [cells[index] for cells in below if cells[index] not in NOT_GIVEN and sum(map(bool, cells)) > 1]

    @property
    def is_register(self) -> bool:
        if self.effects:
            return "inputs" in self.columns or "id" in self.columns
        has_devices = "inputs" in self.columns and ("outputs" in self.columns or "sil" in self.columns)
        if not has_devices and any(_OF_ANOTHER_TABLE.search(header(text).word) for text in self.headers):
            return False  # a LOPA and an instrument index name functions too
        telling = {"sil", "like", "inputs", "outputs", "setpoint", "proof_test_interval", "trip_mode", "response_time"}
        return "id" in self.columns and not telling.isdisjoint(self.columns)

    @property
    def likelihood(self) -> tuple[int, int]:
        """A matrix has tags both ways. Its causes are those with a vote, a setpoint, or the tag of a sensor."""
        inputs = self.filled(self.columns["inputs"]) if "inputs" in self.columns else []
        return len(_OF_A_CAUSE & self.columns.keys()), sum(map(is_sensor, inputs))


def find_frame(grid: Grid, renames: Renames, header_lines: range) -> Frame | None:
    """None if the grid is neither a list nor a matrix."""
    if not grid.rows:
        return None
    width = max(len(cells) for _, cells in grid.rows)
    lines = {line: cells + [""] * (width - len(cells)) for line, cells in grid.rows}
    spread = {line: list(cells) for line, cells in lines.items()}
    for (line, first), last in grid.spans.items():
        if line in lines and sum(map(bool, lines[line])) > 1:  # a title or a note is not spread
            spread[line][first : last + 1] = [lines[line][first]] * len(lines[line][first : last + 1])
    frames = [_frame(spread, renames, header_lines, is_turned=False)]
    last_line = grid.rows[-1][0]
    is_plain_list = frames[0] and frames[0].is_register and not frames[0].effects and len(frames[0].columns) > 3
    if last_line <= _MOST_TURNED_ROWS and not header_lines and not is_plain_list:
        empty = [""] * width
        rows = [spread.get(line, empty) for line in range(1, last_line + 1)]
        turned = {number: list(cells) for number, cells in enumerate(zip(*rows, strict=True), 1) if any(cells)}
        frames.append(_frame(turned, renames, header_lines, is_turned=True))
    found = [frame for frame in frames if frame and frame.is_register]
    return max(found, key=lambda frame: frame.likelihood, default=None)


def _frame(lines: Lines, renames: Renames, stated: range, *, is_turned: bool) -> Frame | None:
    label_line = _label_line(lines, renames, stated)
    if label_line is None:
        return None
    headers = _headers(lines, label_line)
    known = [index for index, name in enumerate(_names(headers, renames)) if name]
    below = [line for line in lines if line > label_line]
    first_line = next((line for line in below if not _is_header(lines[line], lines[label_line], known)), 0)
    if not first_line:
        return None
    for line in (line for line in below if line < first_line):
        for index in known:
            if _is_unit(lines[line][index]):
                headers[index] += f" ({lines[line][index].strip('()[] ')})"
    frame = Frame(lines, is_turned, label_line, first_line, headers)
    if "outputs" not in (column_named(text) for index, text in enumerate(headers) if frame.filled(index)):
        frame.effects = _effects(frame, known)
    for index, texts in frame.effects.items():
        headers[index] = " ".join(texts[0].split("\n")[0].split())
    meant = targets(headers, REGISTER, renames)
    is_matrix = bool(frame.effects)
    frame.effects = {index: texts for index, texts in frame.effects.items() if not meant[index]}
    filled = {index: frame.filled(index) for index in range(len(headers)) if index not in frame.effects}
    frame.columns = find_columns(headers, filled, renames, is_matrix=is_matrix)
    return frame


def _names(headers: list[str], renames: Renames) -> list[str]:
    by_name = tuple(pair for pair in renames if not pair[0].lower().startswith("column "))
    meant = targets(headers, REGISTER, by_name)
    return [column_named(text if own in ("", IGNORE) else own) for text, own in zip(headers, meant, strict=True)]


def _label_line(lines: Lines, renames: Renames, stated: range) -> int | None:
    """The line that names the most columns. If none is known, the fullest one above the first row of data."""
    candidates = [line for line in lines if line in stated] if stated else list(lines)[:_MOST_HEADER_LINES]
    data = next((line for line in candidates[1:] if _is_data(lines[line])), None)
    above = [line for line in candidates if data is None or line < data]

    def score(line: int) -> int:
        named = zip(lines[line], _names(_headers(lines, line), renames), strict=True)
        return len({name for own, name in named if own and name})

    best = max(above, key=score, default=None)
    if best is not None and (score(best) > 1 or stated):
        return best
    if data is None:
        return None
    causes = [index for index, cell in enumerate(lines[data]) if cell and not words.is_mark(cell)]
    return max(reversed(above), key=lambda line: sum(bool(lines[line][index]) for index in causes))


def _is_data(cells: list[str]) -> bool:
    """It has a tag, and beside that a mark, or a vote and another tag."""
    tags = [index for index, cell in enumerate(cells) if words.starts_with_tag(cell)]
    if not tags:
        return False
    has_mark = any(len(cell) < 12 and words.is_mark(cell) for cell in cells[tags[0] + 1 :] if cell)
    return has_mark or any(words.is_vote(cell) for cell in cells) or (len(tags) > 1 and is_function_id(cells[tags[0]]))


def _headers(lines: Lines, line: int) -> list[str]:
    """A header takes the name of its group where it needs that: `Voting` under `Final elements`."""
    labels = [" ".join(cell.split()) for cell in lines[line]]
    above = lines.get(line - 1, [])
    if len(set(above) - {""}) < 2:
        return labels
    headers, group = [], ""
    for label, over in zip(labels, above, strict=True):
        group = " ".join(over.split()) or group
        both = f"{group} {label}".strip()
        if not label or label == group:
            headers.append(label or " ".join(over.split()))
        elif _is_unit(label) and over:
            headers.append(f"{group} ({label.strip('()[] ')})")
        elif labels.count(label) > 1 or RESULT.search(group.lower()):
            headers.append(both if column_named(both) or not words.tags_in(label) else label)
        else:
            headers.append(
                both if column_named(label) in ("", "tag", "voting", "row") and column_named(both) else label
            )
    return headers


def _is_unit(text: str) -> bool:
    return bool(re.fullmatch(r"[(\[][^()\[\]]*[)\]]", text) or words.time_unit(text))


def _is_header(cells: list[str], labels: list[str], known: list[int]) -> bool:
    """A further line of the header has only units and labels over the known columns, and no marks."""
    if any(words.is_cross(cell) for cell in cells if cell) or _is_data(cells):
        return False
    own = [cells[index] for index in known if cells[index] not in NOT_GIVEN and cells[index] != labels[index]]
    return all(_is_unit(text) or column_named(text) in _ROW_LABELS for text in own)


def _effects(frame: Frame, known: list[int]) -> dict[int, list[str]]:
    """The columns with a tag in their header, and with marks below."""
    head = [cells for line, cells in frame.lines.items() if line < frame.first_line]
    free = [index for index in range(1, len(frame.headers)) if index not in known or not frame.filled(index)]
    free = [index for index in free if _may_hold_marks(frame.filled(index))]

    def tagged(cells: list[str]) -> tuple[int, int]:
        texts = {cells[index] for index in free if not _DRAWING.search(cells[index])}
        return sum(map(_is_device, texts)), sum(bool(words.tags_in(text)) for text in texts)

    tag_row = max(reversed(head), key=tagged)
    effects = {}
    for index in free:
        if _is_device(tag_row[index]) or words.tags_in(tag_row[index]):
            others = [cells[index] for cells in head if cells is not tag_row and cells[index]]
            is_note = len(tag_row[index].split("\n")[0].split()) > 3 and not others and not frame.filled(index)
            if not is_note:
                effects[index] = list(dict.fromkeys([tag_row[index], *others]))
    return (
        effects
        if any(frame.filled(index) for index in effects)
        or ("inputs" in map(column_named, frame.headers) and len(effects) > 1)
        else {}
    )


def _may_hold_marks(cells: list[str]) -> bool:
    """One odd cell must not turn an effect into a column of remarks."""
    odd = [cell for cell in cells if len(cell) > 4 and (words.starts_with_tag(cell) or len(cell) > 20)]
    return len(odd) < 2 or any(map(words.is_mark, cells))


def _is_device(text: str) -> bool:
    """siltrace's own export has the tag on the first line, whatever it looks like, and the action on the second."""
    return words.starts_with_tag(text) or words.action_of("".join(text.split("\n")[1:2])) is not None


def effect_column(texts: list[str]) -> EffectColumn:
    """Take an effect's header apart. Its action may stand on a line of its own, or among other words."""
    first, *rest = (part.strip() for text in texts for part in text.split("\n") if part.strip())
    listed = words.listed_tags(first, may_be_words=True)
    if all(words.tags_in(part) == [part] for part in listed) or (" " not in first and not words.tags_in(texts[0])):
        tags = listed
    else:
        tags = words.tags_in(texts[0])[:1] or [first]
        rest = [part for text in (first, *rest) if (part := text.replace(tags[0], "").strip(" :-–,"))]
    marks = {part: words.mark_of(part) for part in rest if words.is_mark(part)}
    delays = [part for part in rest if re.fullmatch(r"[0-9.]+ ?(?:s|min)", part)]
    others = [part for part in rest if part not in marks and part not in delays]
    actions = {mark.action for mark in marks.values()} - {""}
    if not marks:
        actions = {action for part in others for action in words.actions_in(part.split()[0])}
    delay = next((mark.delay for mark in marks.values() if mark.delay), "".join(delays[:1]))
    service = max(
        (part for part in others if not column_named(part) and not _DRAWING.search(part)), key=len, default=""
    )
    return EffectColumn(tuple(tags), min(actions, default=""), delay, service, is_unread=len(actions) > 1)
