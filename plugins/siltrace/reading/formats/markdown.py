"""The structure of an entry's body: its tables, running text, links and `siltrace` blocks."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, reference
from markdown_it.token import Token

from siltrace.model import limits
from siltrace.model.body import Body, MarkdownLink, Placement, Stretch
from siltrace.reading.formats.extensions import without_formula_bars
from siltrace.reading.formats.grid import Grid

_RULE_LINE = re.compile(r"[ |:]*-[ \t|:-]*")
_CELL_BORDER = re.compile(r"(?<!\\)\|")
_CONTAINER = re.compile(r'(?:!!!|\?\?\?\+?) +[\w"]|===[!+]* +"')
_MARKUP = re.compile(r"\*|`|\\|<|__")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`)([^*`]+)\1")
_ESCAPE = re.compile(r"\\([\\|*_`<\[\]])")
_LINE_BREAK = re.compile(r"(?<!\\)<br ?/?>", re.IGNORECASE)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_LONGEST_LINKED_TEXT = 200_000
_IGNORE_COMMENT = re.compile(r"[\s>]*<!--\s*siltrace\s*:\s*ignore\s*-->\s*", re.IGNORECASE)

IGNORE_COMMENT = "<!-- siltrace: ignore -->"


class Parsed(NamedTuple):
    body: Body
    grids: list[Grid]
    strays: list[int]
    """Lines that look like table rows, yet belong to no table."""
    ignored_strays: list[int]
    """Such lines that their author has declared not to count."""
    hidden: list[tuple[int, int]]
    """The body's lines that each closed code fence or comment takes."""
    attached: dict[str, list[Grid]]
    """By their name under `table`, the files that were parsed for several entries at once."""


def is_marked_ignored(lines: list[str], position: int) -> bool:
    """Whether the comment that ignores a table stands before this line, with only empty lines between."""
    for above in range(position - 1, -1, -1):
        if lines[above].strip(" \t>"):
            return bool(_IGNORE_COMMENT.fullmatch(lines[above]))
    return False


def _line(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """One token for a whole table. The stock rule drops a row's extra cells, and makes three tokens of each cell."""
    if start + 1 >= end or "|" not in _line(state, start) or state.is_code_block(start):
        return False
    rule_line = _line(state, start + 1)
    if "|" not in rule_line or not _RULE_LINE.fullmatch(rule_line) or state.sCount[start + 1] < state.blkIndent:
        return False
    if silent:
        return True
    rows, line = [(start, _line(state, start))], start + 2
    while line < end and state.sCount[line] >= state.blkIndent:
        text = _line(state, line)
        if "|" not in text or text.startswith("<!--"):
            break
        rows.append((line, text))
        line += 1
    token = state.push("grid", "table", 0)
    token.map, token.meta, state.line = [start, line], {"rows": rows}, line
    return True


def _container(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Admonitions and tabs: their indented content is Markdown, not code."""
    if state.is_code_block(start) or not _CONTAINER.match(_line(state, start)):
        return False
    if silent:
        return True
    outer, inner = state.blkIndent, state.sCount[start] + 4
    last = start + 1
    while last < end and (state.isEmpty(last) or state.sCount[last] >= inner):
        last += 1
    state.push("container_open", "div", 1).info = _line(state, start)
    state.blkIndent = inner
    state.md.block.tokenize(state, start + 1, last)
    state.push("container_close", "div", -1)
    state.blkIndent, state.line = outer, last
    return True


def _link_definition(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """CommonMark would take a footnote of one word for a link's address, and drop it from the text."""
    return not _line(state, start).startswith("[^") and reference(state, start, end, silent)


def with_containers() -> MarkdownIt:
    parser = MarkdownIt("commonmark")
    parser.block.ruler.at("reference", _link_definition)
    parser.block.ruler.before("code", "container", _container, {"alt": ["paragraph", "reference"]})
    return parser


def _parser() -> MarkdownIt:
    parser = with_containers()
    parser.block.ruler.before("code", "grid", _table, {"alt": ["paragraph", "reference"]})
    # Inline parsing is the costly part, and is run below only on text that may hold a link.
    parser.core.ruler.disable("inline")
    parser.normalizeLink = lambda url: url  # type: ignore[method-assign]
    return parser


_PARSER = _parser()


def split_row(text: str) -> list[str]:
    text = text.strip().removeprefix("|")
    cells = _CELL_BORDER.split(text) if "\\" in text else text.split("|")
    if not cells[-1]:
        cells.pop()
    if _MARKUP.search(text):
        return [_unmarked(cell.strip()) for cell in cells]
    return [cell.strip() for cell in cells]


def _unmarked(cell: str) -> str:
    if found := _EMPHASIS.fullmatch(cell):
        cell = found[2].strip()
    return _ESCAPE.sub(r"\1", _LINE_BREAK.sub("\n", cell))


def parse(lines: list[str], file: str, first_line: int) -> Parsed:
    body, grids = Body(lines, first_line), []
    if len(lines) > 2 * limits.TABLE_ROWS:
        raise limits.exceeded("The file", 2 * limits.TABLE_ROWS, "lines", "Split it.")
    environment: dict[str, Any] = {}
    accounted: set[int] = set()
    fences = []
    previous = ""
    text = "\n".join(lines)
    for token in _PARSER.parse(text, environment) if text.strip() else ():
        start, end = token.map or (0, 0)
        if token.type == "grid":
            grid = Grid(file, span=(start, end), is_ignored=is_marked_ignored(lines, start))
            for line, row in token.meta["rows"]:
                grid.add(first_line + line, split_row(row))
            grids.append(grid)
            accounted.update(range(start, end))
        if token.type in ("inline", "grid"):
            body.prose.append(Stretch(start, end, previous == "heading_open"))
            body.links += _links(token, body, environment)
        elif token.type == "fence" and end - start > 1 and lines[end - 1].rstrip().endswith(token.markup):
            accounted.update(range(start, end))
            fences.append((start, end))
            if token.info.strip().lower() == "siltrace":
                body.placements.append(Placement(start, end, token.content))
        elif token.type == "fence":
            # A fence that is never closed swallows every table below it, but is one mistake.
            accounted.update([line for line in range(start, end) if "|" in lines[line]][1:])
        previous = token.type
    rest = "\n".join(line for position, line in enumerate(lines) if position not in accounted)
    may_have_rows = "|" in rest or "\t" in rest or "<" in rest
    strays = _strays(text, accounted, first_line) if may_have_rows else []
    # Rows that have slipped out of a Markdown table cannot be ignored: they are part of one that counts.
    ignored = [n for n in strays if "|" not in lines[n - first_line] and is_marked_ignored(lines, n - first_line)]
    return Parsed(body, grids, sorted(set(strays) - set(ignored)), ignored, [*fences, *_comments(text)], {})


def _comments(text: str) -> Iterator[tuple[int, int]]:
    line, counted_to = 0, 0
    for found in _COMMENT.finditer(text, 0, text.rfind("-->") + len("-->")):
        line += text.count("\n", counted_to, found.start())
        counted_to = found.start()
        yield line, line + found[0].count("\n") + 1


def _links(token: Token, body: Body, environment: dict[str, Any]) -> list[MarkdownLink]:
    start, end = token.map or (0, 0)
    text = token.content or "\n".join(body.lines[start:end])
    if "](" not in text and not ("]" in text and environment.get("references")):
        return []
    if len(text) > _LONGEST_LINKED_TEXT:
        hint = "Break it up with empty lines."
        raise limits.exceeded(
            "A paragraph with links", _LONGEST_LINKED_TEXT, "characters", hint, body.first_line + start
        )
    children: list[Token] = []
    _PARSER.inline.parse(text, _PARSER, environment, children)
    targets = [str(child.attrs.get("href") or child.attrs.get("src") or "") for child in children if child.attrs]
    return [
        MarkdownLink(target, body.first_line + next((n for n in range(start, end) if target in body.lines[n]), start))
        for target in targets
    ]


def _looks_like_row(line: str) -> bool:
    """Of a Markdown or HTML table, or pasted from Excel with tabs between its cells."""
    if line.count("|") >= 4 or line.lstrip(" \t>").startswith("|") or "<table" in line.lower():
        return True
    return "\t" in line and sum(bool(cell.strip()) for cell in line.split("\t")) >= 3


def _strays(text: str, accounted: set[int], first_line: int) -> list[int]:
    """The first line of each run. A closed code fence or comment holds none: see `loose_rows`."""
    if "-->" in text:
        head, closer, tail = text.rpartition("-->")
        text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), head + closer) + tail
    stray = {
        position
        for position, line in enumerate(without_formula_bars(text).split("\n"))
        if position not in accounted and _looks_like_row(line)
    }
    return [first_line + position for position in sorted(stray) if position - 1 not in stray]
