"""The syntax of other MkDocs extensions in an author's text: formulas, macros, snippets and the like."""

import re
from collections.abc import Iterator

from siltrace.reading.formats import shapes

SNIPPET_LINE = re.compile(r"[ \t>]*-+8<-+(?:[ \t]+[\"'].*)?[ \t]*")

# None of these goes past an empty line, so a mark that is never closed hides nothing.
_INSIDE = r"(?:(?!\n[ \t>]*\n)[\s\S]){1,2000}?"
_SYNTAX = re.compile(
    rf"""(?P<formula>
        \$\${_INSIDE}\$\$ | \$(?![\s$])(?:\\.|[^\\$`\n]){{1,500}}(?<!\s)\$(?![0-9])
        | \\\({_INSIDE}\\\) | ^[ \t>]*\\\[{_INSIDE}\\\][ \t]*$
        | \\begin\{{(?P<environment>[a-z]+\*?)\}}{_INSIDE}\\end\{{(?P=environment)\}})
    | (?P<code>\\. | (?<!`)(?P<ticks>`+)(?!`){_INSIDE}(?<!`)(?P=ticks)(?!`) | <!--{_INSIDE}-->)
    | (?P<macro>\{{\{{{_INSIDE}\}}\}} | \{{%{_INSIDE}%\}} | \{{\#\s{_INSIDE}\#\}})
    | (?P<snippet>^[ \t>]*;*-+8<-+(?:[ \t]+\S.* | [ \t]*\n{_INSIDE}-8<-+))
    | (?P<footnote>\[\^[^\[\]\n]{{1,200}}\])
    | (?P<abbreviation>^[ \t>]*\*\[[^\]\n]{{1,200}}\][ ]?:.*)
    | (?P<link_definition>^[ \t>]*\[[^\[\]\n]{{1,200}}\]:[ \t]*\S+(?:[ \t]+["'(].*)?[ \t]*$)
    | (?P<attributes>\{{[\w-]{{1,50}}=[^{{}}\n]{{1,500}}\}})
    | (?P<keys>\+\+(?:[\w-]{{1,50}}|"[^"\n]{{1,50}}")(?:\+(?:[\w-]{{1,50}}|"[^"\n]{{1,50}}")){{0,9}}\+\+)""",
    re.VERBOSE | re.MULTILINE,
)
_MAY_HAVE_SYNTAX = re.compile(r"\$|\\|\{|8<|\[\^|\] ?:|\+\+")
_OPERATOR = re.compile(r"[=<>≤≥\\^_+]")
_TWO_WORDS = re.compile(r"(?<![\\\w])[^\W\d_]{2,} +[^\W\d_]{2,}\b")
_BRACED = re.compile(r"\{[^{}]*\}")


def extension_syntax(text: str) -> Iterator[re.Match[str]]:
    """Each piece that another extension would take for its own. Its `lastgroup` says what it is."""
    if _MAY_HAVE_SYNTAX.search(text):
        for found in _SYNTAX.finditer(text):
            if found.lastgroup != "code":
                yield found


def without_formula_bars(text: str) -> str:
    """The text with a space for each | that belongs to a formula or a macro. A table row in one keeps its bars."""
    pieces, end = [], 0
    for found in extension_syntax(text):
        if found.lastgroup in ("formula", "macro"):
            lines = [line if _is_row(line) else line.replace("|", " ") for line in found[0].split("\n")]
            pieces += [text[end : found.start()], "\n".join(lines)]
            end = found.end()
    return "".join([*pieces, text[end:]])


def _is_row(line: str) -> bool:
    """Between a formula's bars stand symbols. Between a row's stand figures, tags or words."""
    line = line.strip(" \t>$")
    cells = [cell.strip() for cell in line.split("|") if cell.strip()]
    if len(cells) < 2:
        return False
    if len(cells) >= 3 and any(shapes.is_number(cell) or shapes.is_tag(cell) for cell in cells):
        return True
    if _TWO_WORDS.search(_BRACED.sub("", line)):
        return True
    return line.startswith("|") and not _OPERATOR.search(line)
