"""Set, add and remove a key of an entry's front matter, leaving its comments and layout as they are."""

import json
import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import yaml

from siltrace.editing.text import Edit, edited
from siltrace.model.findings import BadInput
from siltrace.model.identifiers import tag_key
from siltrace.model.record import key_spelling
from siltrace.reading.files.text import decode, tidy
from siltrace.reading.formats.front_matter import Composer, split

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_BY_HAND = "Change it by hand."


class Named(NamedTuple):
    """The item of a list that has this `name`, as a subsystem has."""

    name: str


Step = str | int | Named
"""A key, a position in a list, or a named item."""


def value_at(data: bytes, path: Sequence[Step]) -> Any:
    """What the file itself states there, or None."""
    positions, value = _FrontMatter(data).follow(path)
    return value if len(positions) == len(path) else None


def with_value(data: bytes, path: Sequence[Step], value: Any) -> bytes:
    """The file with this text, list or mapping at `path`. Whatever is missing on the way there is added."""
    front = _FrontMatter(data)
    positions, old = front.follow(path)
    if len(positions) == len(path):
        if old == value:
            return data
        if isinstance(old, list) and isinstance(value, list) and old and value:
            # Item by item, so that the list keeps its layout and the comments in it.
            for position, item in enumerate(value):
                data = with_value(data, (*path, position), item)
            for position in reversed(range(len(value), len(old))):
                data = without(data, (*path, position))
            return data
    for step in reversed(path[len(positions) :]):
        if isinstance(step, Named):
            value = [{"name": step.name, **value}]
        else:
            value = {step: value} if isinstance(step, str) else [value]
    if len(positions) == len(path) or (positions and not old):
        return front.replacing(positions, value)
    if type(old) is not type(value):
        raise BadInput("The entry does not write this as keys and lists in the usual way.", _BY_HAND)
    return front.adding(positions, value)


def without(data: bytes, path: Sequence[Step]) -> bytes:
    """The file without the key or item at `path`."""
    front = _FrontMatter(data)
    positions, _ = front.follow(path)
    return front.removing(positions) if len(positions) == len(path) else data


def plain(value: Any) -> Any:
    """A copy as plain text, lists and mappings, in which no part is shared."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    return list(map(plain, value)) if isinstance(value, list) else str(value)


def _same_name(one: str, other: str) -> bool:
    return key_spelling(one) == key_spelling(other) or tag_key(one) == tag_key(other)


def _position(holder: Any, step: Step) -> str | int | None:
    if isinstance(step, str):
        keys = holder if isinstance(holder, dict) else {}
        return step if step in keys else next((key for key in keys if _same_name(key, step)), None)
    items = holder if isinstance(holder, list) else []
    if isinstance(step, int):
        return step if step < len(items) else None
    for position, item in enumerate(items):
        if (key := _position(item, "name")) and _same_name(str(item[key]), step.name):
            return position
    return None


def _written(value: Any, *, in_flow: bool, quote: str | None = "") -> str:
    """A value as YAML on one line, in quotes only where it had them or needs them."""
    if isinstance(value, list):
        return f"[{', '.join(_written(item, in_flow=True) for item in value)}]"
    if isinstance(value, dict):
        return f"{{{', '.join(_pairs(value, in_flow=True))}}}"
    text = str(value)
    if quote == "'" and text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    special = r"^[-?](?: |$)|^[\s,\[\]{}#&*!|>'\"%@`:]|\s$|:(?: |$)| #|^(?:~|null|)$" + r"|[,\[\]{}:?]" * in_flow
    needs_quotes = quote == '"' or not text.isprintable() or re.search(special, text)
    return json.dumps(text, ensure_ascii=False) if needs_quotes else text


def _pairs(keys: dict[str, Any], *, in_flow: bool) -> list[str]:
    return [f"{_written(key, in_flow=in_flow)}: {_written(item, in_flow=in_flow)}" for key, item in keys.items()]


def _members(node: Any) -> list[tuple[Any, Any]]:
    """The first and the last node of each key with its value, or of each item."""
    return node.value if isinstance(node, yaml.MappingNode) else [(item, item) for item in node.value]


class _FrontMatter:
    """A file's keys with their positions in its text. It serves for one edit."""

    def __init__(self, data: bytes) -> None:
        self._data, self._text = data, decode(data)
        lines = self._text.split("\n")
        fences = split(lines)
        if fences is None:
            raise BadInput("The file has no front matter.", _BY_HAND)
        first, last = fences[0] + 1, fences[1]
        composer = Composer(lines[first:last], "", first + 1)
        self._values = plain(composer.compose())
        if composer.faults:
            raise composer.faults[0][1]
        self._root = yaml.compose("\n".join(lines[first:last]) + "\n", _LOADER)
        self._line_starts = list(accumulate((len(line) + 1 for line in lines), initial=0))[first:]

    def follow(self, path: Sequence[Step]) -> tuple[list[Any], Any]:
        """The keys as they are spelt and the positions, as far as the path exists, and the value there."""
        positions, value = [], self._values
        for step in path:
            position = _position(value, step)
            if position is None:
                break
            positions.append(position)
            value = value[position]
        return positions, value

    def replacing(self, positions: list[Any], value: Any) -> bytes:
        holder = self._node(positions[:-1])
        key, node = _members(holder)[self._index(holder, positions[-1])]
        start, end = self._start(node), self._end(node)
        text = _written(value, in_flow=bool(holder.flow_style), quote=getattr(node, "style", ""))
        if key is not node and isinstance(node, yaml.CollectionNode) and not node.flow_style:
            start, text = self._text.index(":", self._end(key)) + 1, f" {text}"
        elif start == end and self._text[start - 1] != " ":
            text = f" {text}"
        self.follow(positions[:-1])[1][positions[-1]] = plain(value)
        return self._checked(Edit(start, end, text))

    def adding(self, positions: list[Any], more: Any) -> bytes:
        """With one more key or item, after the last one and in its style."""
        holder, values = self._node(positions), self.follow(positions)[1]
        if holder is None or not holder.value:
            raise BadInput("The front matter is empty.", _BY_HAND)
        first, last = _members(holder)[-1]
        end, in_flow = self._end(last), bool(holder.flow_style)
        if isinstance(more, dict):
            values.update(plain(more))
            (text,) = _pairs(more, in_flow=in_flow)
        else:
            values.extend(plain(more))
            text = _written(more[0], in_flow=in_flow)
        if in_flow:
            return self._checked(Edit(end, end, f", {text}"))
        before = self._text[self._line_start(self._start(first)) : self._start(first)]
        indent = " " * len(before) if isinstance(more, dict) else before
        if isinstance(more, list) and isinstance(last, yaml.MappingNode) and not last.flow_style:
            is_mapping = isinstance(more[0], dict)
            text = f"\n{' ' * len(before)}".join(_pairs(more[0], in_flow=False)) if is_mapping else text
        next_line = self._text.index("\n", end) + 1
        return self._checked(Edit(next_line, next_line, f"{indent}{text}\n"))

    def removing(self, positions: list[Any]) -> bytes:
        holder, values = self._node(positions[:-1]), self.follow(positions[:-1])[1]
        members, index = _members(holder), self._index(holder, positions[-1])
        if len(members) == 1 and len(positions) > 1:
            return self.replacing(positions[:-1], type(values)())
        del values[positions[-1]]
        start, end = self._start(members[index][0]), self._end(members[index][1])
        line_start, line_end = self._line_start(start), self._text.index("\n", end)
        follows_a_dash = isinstance(values, dict) and self._text[line_start:start].strip()
        if not holder.flow_style and not follows_a_dash:
            comment = self._text[end:line_end].strip()
            indent = re.sub(r"\S.*", "", self._text[line_start:line_end])
            return self._checked(Edit(line_start, line_end + 1, f"{indent}{comment}\n" if comment else ""))
        if index + 1 < len(members):
            end = self._start(members[index + 1][0])
        else:
            start = self._end(members[index - 1][1])
        if "#" in self._text[start:end]:
            raise BadInput("A comment stands beside it, and would be lost.", _BY_HAND)
        return self._checked(Edit(start, end, ""))

    def _checked(self, edit: Edit) -> bytes:
        """The edited file, once it is read back as meant: an anchor, for one, would carry the change further."""
        result = edited(self._data, [edit])
        try:
            is_as_meant = _FrontMatter(result)._values == self._values
        except BadInput:
            is_as_meant = False
        if not is_as_meant:
            raise BadInput("As it is written, it cannot be changed without changing something else.", _BY_HAND)
        return result

    def _node(self, positions: list[Any]) -> Any:
        node = self._root
        for position in positions:
            node = _members(node)[self._index(node, position)][1]
        return node

    @staticmethod
    def _index(holder: Any, position: str | int) -> int:
        if isinstance(position, int):
            return position
        keys = [tidy(key.value) for key, _ in holder.value]
        if position not in keys:
            raise BadInput("It is taken from another place with `<<`.", _BY_HAND)
        return keys.index(position)

    def _start(self, node: Any) -> int:
        return int(self._line_starts[node.start_mark.line] + node.start_mark.column)

    def _end(self, node: Any) -> int:
        """Where its last character ends. The parser lets a block run on over the comments and empty lines after it."""
        if isinstance(node, yaml.CollectionNode) and not node.flow_style:
            return self._end(_members(node)[-1][1])
        start, end = self._start(node), self._line_starts[node.end_mark.line] + node.end_mark.column
        return start + len(self._text[start:end].rstrip())

    def _line_start(self, position: int) -> int:
        return self._text.rfind("\n", 0, position) + 1
