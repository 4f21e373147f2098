"""YAML as plain text with line numbers: no guessing of types, and no repeated key wins."""

import re
from typing import Any

import yaml

from siltrace.model import limits
from siltrace.model.findings import BadInput, Location, quoted
from siltrace.model.record import YamlList, YamlMapping, YamlText
from siltrace.reading.files.text import tidy

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CUT_NUMBER = re.compile(r" +#[0-9]")
_HINTS = {
    "mapping values": "If a value holds `: `, put it in quotes. Otherwise check this line's indentation.",
    "cannot start any token": "Indent with spaces, not tabs, and put a value that starts with @, % or ` in quotes.",
    "tab character": "Indent with spaces, not tabs.",
    "expected ':'": "Write each line as `key: value`, with a space after the colon.",
    "escape": "Use single quotes around text with backslashes.",
}


def _invalid(problem: str, hint: str, line: int) -> BadInput:
    return BadInput(problem, hint, rule="invalid-front-matter", line=line)


def split(lines: list[str]) -> tuple[int, int] | None:
    """The positions of the two `---` lines, or None for a file without front matter."""
    start = next((position for position, line in enumerate(lines) if line.strip()), None)
    if start is None or lines[start].strip() != "---":
        return None
    for end in range(start + 1, len(lines)):
        if lines[end].rstrip() in ("---", "..."):
            return start, end
    raise _invalid("The front matter is never closed.", "Add a line with `---` after the last key.", start + 1)


_Node = tuple[Any, int, int]
"""A value, how many values it holds, and how deep they lie."""


class Composer:
    """Builds from the parser's events, as `yaml.compose` does, but stops at the limits: compose would overflow."""

    def __init__(self, lines: list[str], file: str, first_line: int) -> None:
        self._lines, self._file, self._first_line = lines, file, first_line
        self._anchors: dict[str, _Node] = {}
        self._count = 0
        self.faults: list[tuple[str, BadInput]] = []
        """Mistakes that spoil one top-level key only, with that key."""
        self._top_key = ""

    def compose(self) -> YamlMapping:
        text = "\n".join(self._lines)
        if len(text) > limits.FRONT_MATTER_BYTES:
            raise limits.exceeded("The front matter", limits.FRONT_MATTER_BYTES, "bytes", "Split the entry.")
        self._has_comments = "#" in text
        try:
            self._events = iter(_LOADER(text).get_event, None)
            nodes = [self._node(event, 0)[0] for event in self._events if isinstance(event, yaml.NodeEvent)]
        except yaml.YAMLError as error:
            raise self._explained(error) from None
        if not nodes:
            nodes = [YamlMapping()]
            nodes[0].places = {}
        if len(nodes) > 1 or not isinstance(nodes[0], YamlMapping):
            raise _invalid("The front matter is not a set of keys.", _HINTS["expected ':'"], self._first_line)
        nodes[0].where = Location(self._file, self._first_line)
        return nodes[0]

    def _explained(self, error: yaml.YAMLError) -> BadInput:
        problem, context = str(getattr(error, "problem", error)), str(getattr(error, "context", ""))
        if "depth" in problem:  # libyaml looks ahead, and may reach its own limit first
            return limits.exceeded("The nesting", limits.YAML_DEPTH, "levels", "Flatten it.", self._first_line)
        # An unclosed bracket or quote is noticed lines later; the mistake is where it was opened.
        opened = any(word in context for word in ("flow", "quoted", "simple key"))
        mark = getattr(error, "context_mark" if opened else "problem_mark", None)
        fallback = "Check the indentation, and that every [, { and quote is closed."
        hint = next((hint for words, hint in _HINTS.items() if words in problem), fallback)
        line = self._first_line + (min(mark.line, len(self._lines) - 1) if mark else 0)
        return _invalid(f"The front matter is not valid YAML: {problem}.", hint, line)

    def _node(self, event: Any, depth: int) -> _Node:
        where = Location(self._file, self._first_line + event.start_mark.line)
        before = self._count
        self._count += 1
        if type(event) is yaml.ScalarEvent and not event.anchor and before < limits.YAML_VALUES:
            text = self._text(event, where)
            text.where = where
            return text, 1, 0
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise _invalid(f"*{event.anchor} is not defined.", "Put text that starts with * in quotes.", where.line)
            node = self._anchors[event.anchor]
            self._count += node[1]
            self._keep_within_limits(depth + node[2], where)
            return node
        self._keep_within_limits(depth, where)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value, height = self._text(event, where), 0
        elif isinstance(event, yaml.SequenceStartEvent):
            value, height = self._items(depth)
        else:
            value, height = self._keys(depth)
        value.where = where
        node = value, self._count - before, height
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _keep_within_limits(self, depth: int, where: Location) -> None:
        if depth > limits.YAML_DEPTH:
            raise limits.exceeded("The nesting", limits.YAML_DEPTH, "levels", "Flatten it.", where.line)
        if self._count > limits.YAML_VALUES:
            what = "The front matter, with its aliases expanded,"
            raise limits.exceeded(what, limits.YAML_VALUES, "values", "Split the entry.", where.line)

    def _text(self, event: Any, where: Location) -> YamlText:
        if event.style:
            return YamlText(tidy(event.value))
        end = event.end_mark
        if self._has_comments and end.line < len(self._lines) and _CUT_NUMBER.match(self._lines[end.line], end.column):
            problem = f"YAML takes the # after {quoted(event.value)} for a comment, and would drop the rest."
            self.faults.append((self._top_key, _invalid(problem, "Put the whole value in quotes.", where.line)))
        return YamlText("" if event.value in ("~", "null") else event.value)

    def _items(self, depth: int) -> tuple[YamlList, int]:
        items, height = YamlList(), 0
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            value, _, below = self._node(event, depth + 1)
            items.append(value)
            height = max(height, below)
        return items, height + 1

    def _keys(self, depth: int) -> tuple[YamlMapping, int]:
        keys, height = YamlMapping(), 0
        keys.places = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            name = self._node(event, depth + 1)[0]
            if not isinstance(name, YamlText):
                raise _invalid("A key is not plain text.", "Put text with [ or { in quotes.", name.where.line)
            if not depth:
                self._top_key = str(name)
            value, _, below = self._node(next(self._events), depth + 1)
            height = max(height, below)
            if name in keys:
                problem = f"{quoted(name)} is given twice; the first is on line {keys.places[name].line}."
                self.faults.append((self._top_key, _invalid(problem, "Keep one.", name.where.line)))
            else:
                keys[str(name)], keys.places[str(name)] = value, name.where
        if isinstance(merged := keys.get("<<"), YamlMapping):
            del keys["<<"]
            for name in merged:
                keys.setdefault(name, merged[name])
                keys.places.setdefault(name, merged.places[name])
        return keys, height + 1
