"""Read the cells of one row of a list or matrix as the values of a function."""

import re
from collections.abc import Callable
from functools import partial

from siltrace.model import measures, quantities
from siltrace.model.fields import is_answer, is_evidence, one_of
from siltrace.model.findings import BadInput, quoted
from siltrace.model.quantities import normalised
from siltrace.model.register_rows import GROUP_COLUMNS, RegisterRow, RegisterTable, Stated, StatedEffect, StatedGroup
from siltrace.model.tags import expanded
from siltrace.reading.registers import words
from siltrace.reading.tables.cells import NOT_GIVEN
from siltrace.reliability.bands import HOURS_PER_YEAR

Report = Callable[[RegisterRow, int, BadInput], None]
"""Takes a fault with the position of its cell."""

_WORDS = ("title", "like", "hazards", "safe_state", "scenario", "drawing", "service")
_TIMES = ("trip_delay", "response_time", "process_safety_time", "proof_test_interval", "mttr", "mission_time")
_LIMITS: dict[str, Callable[[str], object]] = {
    "tolerance": measures.parse_tolerance,
    "normal": measures.parse_range,
    "safe_limit": measures.parse,
}
_DITTO = re.compile(r'\(?(?:same as above|as above|ditto|")\)?', re.IGNORECASE)
_CONJUNCTION = re.compile(r"\s+(and|or|und|oder|[&+/])\s+", re.IGNORECASE)
_BARE = re.compile(r"[-+−±]? ?[0-9.,]+(?: ?(?:to|-|–) ?[0-9.,]+)?")
_BEFORE_SETPOINT = re.compile(r"([<>]=?|[≥≤]|(?:HH?|LL?)\b) ?[:=]? ?(?=[-+−]?[0-9])")
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]\s*$")
_A_TIME = re.compile(r"(?<![\w-])[0-9][0-9.,]* ?(?:s|sec|min|h|hrs?|hours?|days?)\b")
_AT_START = re.compile(r"(?i)start-? ?up|anfahr")


class RowReader:
    """Fills in a row's values, groups and effects. What cannot be read is reported, and marked as unread."""

    def __init__(self, table: RegisterTable, row: RegisterRow, units: dict[str, str], report: Report) -> None:
        self.table, self.row, self.units, self.report = table, row, units, report

    def read(self) -> None:
        for column in _WORDS:
            self._take(column, lambda text: text)
        for column in _TIMES:
            self._take(column, partial(self._time, column))
        self._take("sil", lambda text: str(quantities.target_level(text) or "a"))
        self._take("demand_mode", _demand_mode)
        self._take("trip_mode", _trip_mode)
        self._take("reset", _reset)
        self._take("mttfs", self._spurious_trip_rate, "max_spurious_trip_rate")
        self._read_targets()
        self._read_trip_point()
        self._read_bypass()
        for role in GROUP_COLUMNS:
            self._read_group(role)
        self._read_actions()
        self._read_marks()
        self.row.trips_alone = not self._text("part_of").startswith("counts towards")

    def _text(self, column: str) -> str:
        """Empty also for a promise like TBD."""
        text = self.row.text(column)
        return text if column not in self.row.unread and (is_answer(text) or text in "<>≥≤↑↓%") else ""

    def _state(self, key: str, text: str, column: str, *, is_guess: bool = False) -> None:
        self.row.values[key] = Stated(text, self.table.columns[column], self.row.at(column), is_guess)

    def _refuse(self, column: str, fault: BadInput) -> None:
        self.row.unread.add(column)
        self.report(self.row, self.table.columns[column], fault)

    def _take(self, column: str, convert: Callable[[str], str], key: str = "") -> None:
        try:
            if (text := self._text(column)) and (value := convert(text)):
                self._state(key or column, value, column)
        except BadInput as fault:
            self._refuse(column, fault)

    def _time(self, column: str, text: str) -> str:
        if column == "trip_delay" and not is_evidence(text):
            return "0 s"
        text = text.lstrip("<≤>≥= ")
        if found := re.fullmatch(r"([0-9.,]+) ?(\D*)", text):
            unit = words.time_unit(found[2] or self.units.get(column, ""))
            text = f"{found[1]} {unit or found[2]}".strip()
        quantities.duration(text)
        return text

    def _spurious_trip_rate(self, text: str) -> str:
        hours = quantities.positive(quantities.duration(self._time("mttfs", text)))
        return f"{HOURS_PER_YEAR / hours:.6g} /yr"

    def _read_targets(self) -> None:
        """From a PFD, or from a risk reduction factor. Of the two, the tighter holds."""
        self._take("target_pfd", self._pfd)
        self._take("target_rrf", self._pfd_of_rrf)
        values = self.row.values
        if targets := [values.pop(name) for name in ("target_pfd", "target_rrf") if name in values]:
            values["target_pfd"] = min(targets, key=lambda target: float(target.text))

    def _pfd(self, text: str) -> str:
        unit = "%" if "%" in self.table.headers[self.table.columns["target_pfd"]] else ""
        return _scientific(quantities.positive(quantities.fraction(text.lstrip("<≤= "), unit)))

    def _pfd_of_rrf(self, text: str) -> str:
        # `1.000` is a thousand in half of the world.
        decimal_mark = "." if self.table.sheet else "" if "," in text else "?"
        factor = quantities.number(text.lstrip(">≥= "), decimal_mark, thousands=True)
        if factor <= 1:
            raise BadInput(f"{quoted(text)} reduces no risk.", "A risk reduction factor is above 1.")
        return _scientific(1 / factor)

    def _with_unit(self, column: str, text: str) -> str:
        unit = self.units.get(column) or self._text("units") or self.units.get("setpoint", "")
        return f"{text} {unit}".strip() if _BARE.fullmatch(text) else text

    def _limit(self, column: str, text: str) -> str:
        text = self._with_unit(column, text)
        _LIMITS[column](text)
        return text

    def _read_trip_point(self) -> None:
        values = self.row.values
        for column in _LIMITS:
            self._take(column, partial(self._limit, column))
        if setpoint := self._text("setpoint"):
            if before := _BEFORE_SETPOINT.match(setpoint):
                self._state("trip_on", words.direction_of(before[1]) or "", "setpoint")
            self._state("setpoint", self._with_unit("setpoint", setpoint[before.end() if before else 0 :]), "setpoint")
        self._take("trip_on", self._direction)
        if self.row.value("trip_on") == "state" and not setpoint and not words.direction_of(self._text("trip_on")):
            self._state("setpoint", self._text("trip_on"), "trip_on", is_guess=True)
        for column in ("service", "title"):
            if "trip_on" not in values and setpoint and (direction := words.direction_of(self._text(column))):
                self._state("trip_on", direction, column, is_guess=True)

    def _direction(self, text: str) -> str:
        """Words like `Flame off`, with no figure to trip at, are a state."""
        setpoint, direction = self.row.value("setpoint"), words.direction_of(text)
        if direction and self.row.value("trip_on") not in ("", direction):
            raise BadInput(f"{quoted(text)} contradicts {quoted(self._text('setpoint'))}.", "Correct one of them.")
        if direction is None and (measures.measure_in(setpoint) or _BARE.fullmatch(setpoint)):
            raise BadInput(f"{quoted(text)} does not say which way it trips.", "Write high, low or state.")
        return direction or "state"

    def _read_bypass(self) -> None:
        if not (text := self._text("bypass")):
            return
        key = "start_override" if _AT_START.search(text) else "bypass"
        is_none = normalised(text) in ("not allowed", "not permitted") or not is_evidence(text)
        self._state(key, "none" if is_none and normalised(text) not in ("yes", "true") else text, "bypass")
        if len(times := _A_TIME.findall(text)) == 1:
            self._state(f"{key}_duration", times[0], "bypass")

    def _read_group(self, role: str) -> None:
        tag_column, voting_column = GROUP_COLUMNS[role]
        text = self._text(tag_column)
        if _DITTO.fullmatch(self.row.text(tag_column)):
            above = self.table.records[-1].groups.get(role) if self.table.rows else None
            group = above or StatedGroup((), "")
        elif _has_mixed_logic(text):
            problem = f"{quoted(text)} is a vote within a vote, which one cell cannot give."
            self._refuse(tag_column, BadInput(problem, "Give only its tags, and write the groups in the entry."))
            group = StatedGroup((), "")
        else:
            group = StatedGroup(tuple(words.listed_tags(text, may_be_words=role == "logic")), "")
        try:
            if voting := self._text(voting_column):
                group = _voted(group.tags, *words.votes_of(voting))
        except BadInput as fault:
            self._refuse(voting_column, fault)
        if group.tags or group.voting:
            self.row.groups[role] = group

    def _read_actions(self) -> None:
        """One action for all the final elements, one for each in turn, or each beside its tag."""
        column = "action" if self._text("action") else "outputs"
        text, finals = self._text(column), self.row.groups.get("final", StatedGroup((), "")).tags
        try:
            pairs = _beside_tags(text, is_needed=column == "action")
            if column == "action" and finals and not pairs:
                pairs = _in_turn(text, finals)
        except BadInput as fault:
            self._refuse(column, fault)
            return
        for written, mark in pairs:
            for tag in expanded(written):
                where = self.row.at(column)
                effect = StatedEffect(tag, mark.action, self.table.columns[column], where, mark.delay, mark.is_credited)
                self.row.effects.append(effect)

    def _read_marks(self) -> None:
        row = self.row
        for index, column in self.table.effects.items():
            if column.is_unread:
                row.unread_marks.add(index)
            if row.cells[index] in NOT_GIVEN or index in row.unread_marks:
                continue
            try:
                mark = words.mark_of(row.cells[index])
                if mark.action and column.action not in ("", mark.action):
                    problem = f"{quoted(row.cells[index])} means {mark.action}, but the header says {column.action}."
                    raise BadInput(problem, "Correct one of them.")
            except BadInput as fault:
                row.unread_marks.add(index)
                self.report(row, index, fault)
                continue
            where, action = self.table.place(row.line, index), mark.action or column.action
            for tag in (tag for written in column.tags for tag in expanded(written)):
                row.effects.append(
                    StatedEffect(tag, action, index, where, mark.delay or column.delay, mark.is_credited)
                )


def unit_in(header: str) -> str:
    """What stands in brackets at the end of a header, or else its last word if that is a unit of time."""
    if found := _IN_BRACKETS.search(header):
        return "" if found[1].strip() == "-" else found[1].strip()
    return words.time_unit(header.rpartition(" ")[2])


def _scientific(value: float) -> str:
    return f"{value:.6E}".replace("0000E", "E")


def _demand_mode(text: str) -> str:
    return one_of(re.sub(r"[ -]?(demand|mode)", "", normalised(text)), ("low", "high", "continuous"))


def _trip_mode(text: str) -> str:
    if mode := words.trip_mode_of(text):
        return mode
    raise BadInput(f"{quoted(text)} does not say how the outputs trip.", "Write de-energize (DTT) or energize (ETT).")


def _reset(text: str) -> str:
    words_in_it = normalised(text)
    if re.match("man|hand", words_in_it) and "auto" not in words_in_it:
        return "manual"
    if re.match("auto", words_in_it) and "manu" not in words_in_it:
        return "auto"
    raise BadInput(f"{quoted(text)} does not say how it is reset.", "Write manual or auto.")


def _has_mixed_logic(text: str) -> bool:
    conjunctions = {word.lower() in ("or", "oder") for word in _CONJUNCTION.findall(text)}
    return len(conjunctions) > 1 or bool(re.search(r"(?i)\([^()]*[0-9][^()]*\)\s+(and|or)\s+\(", text))


def _voted(tags: tuple[str, ...], voting: str, inner_voting: str) -> StatedGroup:
    """The tags are shared out among the inner votes in the order in which they are written."""
    size = quantities.voting(inner_voting).n if inner_voting else 0
    each = [tag for written in tags for tag in expanded(written)]
    if not size or not tags:
        return StatedGroup(tags, voting, inner_voting)
    if len(each) == size and voting == "any":
        return StatedGroup(tags, inner_voting)
    if len(each) % size:
        problem = f"The {len(each)} tags of this row cannot be shared out among votes of {inner_voting}."
        raise BadInput(problem, "Correct the tags or the voting.")
    if all(len(expanded(written)) == size for written in tags):
        return StatedGroup(tags, voting, inner_voting, tuple((written,) for written in tags))
    return StatedGroup(tags, voting, inner_voting, tuple(tuple(each[n : n + size]) for n in range(0, len(each), size)))


def _mark_among_words(text: str) -> words.Mark:
    actions = words.actions_in(text)
    if words.is_mark(text) or len(actions) != 1 or re.search(r"(?i)[0-9] ?(s|min)\b|\bnot?\b", text):
        return words.mark_of(text)
    return words.Mark(actions.pop())


def _in_turn(text: str, tags: tuple[str, ...]) -> list[tuple[str, words.Mark]]:
    parts = [part.strip() for part in re.split(r"[,;/\n]", text) if part.strip()]
    if len(parts) == len(tags) > 1 and all(map(words.is_mark, parts)):
        return list(zip(tags, map(words.mark_of, parts), strict=True))
    return [(tag, _mark_among_words(text)) for tag in tags]


def _beside_tags(text: str, *, is_needed: bool) -> list[tuple[str, words.Mark]]:
    """`Close XV-1, XV-2; open XV-3`, or `XV-1 Close XV-2 Open`. Without `is_needed`, tags alone are no fault."""
    tags = words.tags_in(text)
    if not tags:
        return []
    between = [part.strip(" \n,;:&") for part in re.split("|".join(map(re.escape, sorted(tags, key=len)[::-1])), text)]
    between = [re.sub(r"(?i)^(and|und)\b ?|[ ,]*\b(and|und)$", "", part) for part in between]
    leads = bool(between[0])
    texts = between[:-1] if leads else between[:0:-1]
    if not is_needed and not all(words.is_mark(part) for part in between if part):
        return []
    pairs, mark = [], None
    for tag, part in zip(tags if leads else tags[::-1], texts, strict=True):
        mark = _mark_among_words(part)._replace(is_credited=True) if part else mark
        if mark is None and is_needed:
            raise BadInput(f"{quoted(text)} gives no action for {tag}.", f"Write it like: close {tag}.")
        pairs += [(tag, mark)] if mark else []
    return pairs if leads else pairs[::-1]
