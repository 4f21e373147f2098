"""An open file's findings, each on its key, word or cell."""

import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types

from siltrace.language_server.cells import cells_of
from siltrace.language_server.front_matter import front_matter_lines, top_key_lines, without_comment
from siltrace.language_server.text import Span, Text
from siltrace.language_server.workspace import Document
from siltrace.model.findings import Finding, nearest

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_MEANT = re.compile(r"Did you mean (?:model )?[`']?(.+?)[`']?\?")
_QUOTED = re.compile(r"(?<!\w)'(.+?)'(?!\w)")
_VALUES_AND_WORDS = (re.compile(r"""[^\s,;:|\[\]{}"'](?:[^,;:|\[\]{}"'\t]*[^\s,;:|\[\]{}"'])?"""), re.compile(r"\w+"))


class Placed(NamedTuple):
    """A finding, and where it shows in the open file."""

    finding: Finding
    span: Span
    diagnostic: types.Diagnostic


def placed_findings(document: Document) -> list[Placed]:
    own = document.project.assessment.findings_in(document.file)
    spans = [(finding, _span_of(document, finding)) for finding in own] + list(_in_table_files(document))
    return [Placed(finding, span, _diagnostic(document, finding, span)) for finding, span in spans]


def not_checked(reason: str) -> types.Diagnostic:
    """An empty list would say that the file is in order."""
    first_line = types.Range(types.Position(0, 0), types.Position(1, 0))
    return types.Diagnostic(first_line, f"This file is not checked. {reason}", _SEVERITIES["error"], source="siltrace")


def _diagnostic(document: Document, finding: Finding, span: Span) -> types.Diagnostic:
    message, where = finding.message, finding.where
    if where.file != document.file:
        message = f"{where.file if where.cell else f'{where}:'} {message}"
    if finding.accepted:
        message = f"{message}\n{finding.deviation}"
    severity = _SEVERITIES["note" if finding.accepted else finding.severity]
    return types.Diagnostic(document.text.range(span), message, severity, code=finding.rule, source="siltrace")


def _in_table_files(document: Document) -> Iterator[tuple[Finding, Span]]:
    """A workbook cannot be opened here, and a CSV file may not be. Their findings show on the line that names them."""
    text, assessment = document.text, document.project.assessment
    entry = document.entry_in(assessment)
    if entry is None or entry.file != document.file:
        return
    lines = top_key_lines(text, "table")
    for file in dict.fromkeys(entry.content.table_files):
        if file in document.project.documents:
            continue
        named = (span for line in lines if (span := _find(text, line, posixpath.basename(file))))
        span = next(named, None) or _whole(text, lines[0] if lines else entry.where.line - 1)
        for finding in assessment.findings_in(file):
            owner = assessment.project.find(finding.entry)
            is_anothers = owner is not None and owner is not entry and file in owner.content.table_files
            if not is_anothers or entry.id in finding.also_on:
                yield finding, span


def _whole_word(word: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w-]){re.escape(word)}(?![\w-])", re.IGNORECASE)


def _find(text: Text, line: int, word: str) -> Span | None:
    found = _whole_word(word).search(text.lines[line]) if word else None
    return Span(line, *found.span()) if found else None


def _whole(text: Text, line: int) -> Span:
    written = text.lines[line]
    if line in front_matter_lines(text):
        written = without_comment(written)
    return _trimmed(text, Span(line, 0, len(written)))


def _trimmed(text: Text, span: Span) -> Span:
    written = text.of(span)
    if not written.strip():
        return span
    return Span(span.line, span.end - len(written.lstrip()), span.start + len(written.rstrip()))


def _line_of(text: Text, finding: Finding) -> int:
    return max(min(finding.where.line, len(text.lines)), 1) - 1


def misspelling(text: Text, finding: Finding) -> tuple[Span, str] | None:
    """Where a finding asks "Did you mean": the text that it speaks of, and what was meant."""
    meant = _MEANT.search(finding.hint)
    if meant is None:
        return None
    line = _line_of(text, finding)
    spoken_of: dict[str, Span] = {}
    for pattern in _VALUES_AND_WORDS:
        for found in pattern.finditer(text.lines[line]):
            # A word counts only in quotes, since the message's own words are on many lines too.
            is_named = f"'{found[0]}'" in finding.problem
            if pattern is _VALUES_AND_WORDS[0]:
                is_named = bool(re.search(rf"(?<![\w/-]){re.escape(found[0])}(?![\w-])", finding.problem))
            if is_named and found[0] != meant[1]:
                spoken_of.setdefault(found[0], Span(line, *found.span()))
    word = nearest(meant[1], spoken_of, cutoff=0.4)
    return (spoken_of[word], meant[1]) if word else None


def _span_of(document: Document, finding: Finding) -> Span:
    """A finding knows its line. Its words tell the place on it, and failing that it has the whole line."""
    text = document.text
    if slip := misspelling(text, finding):
        return slip[0]
    line = _line_of(text, finding)
    for cell in cells_of(document, document.project.assessment, line):
        if finding.problem.partition(":")[0] in cell.headers:
            return _trimmed(text, cell.span)
    words = [*_QUOTED.findall(finding.problem)[:1], finding.subject]
    return next((span for word in words if (span := _find(text, line, word))), None) or _whole(text, line)
