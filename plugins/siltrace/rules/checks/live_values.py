"""A live value in a key's text or in a step has a value. `broken_links.py` does the same for running text."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.live_values import mistakes_in, scope_of, scopes_of_rows
from siltrace.analysis.texts import key_texts, step_texts
from siltrace.model.findings import Finding, Location
from siltrace.model.typical import Typical
from siltrace.rules.checks.broken_links import BROKEN_LINK


@BROKEN_LINK.check
def broken_live_values(analysis: Analysis) -> Iterator[Finding]:
    """A procedure must not reach the technician with a gap where the setpoint belongs."""
    seen: set[tuple[Location, str]] = set()
    for entry in analysis.project.entries.values():
        if isinstance(entry, Typical):
            continue  # its texts are checked in each entry that takes them
        for text in (*key_texts(entry), *step_texts(analysis, entry)):
            if "[[" not in text.words:
                continue
            scopes = [scope_of(analysis, entry)]
            if text.step:
                scopes = [scope for _, scope in scopes_of_rows(analysis, entry, text.step)]
            # Earlier releases took brackets for plain text in keys, and in the cells of attached files.
            is_in_markdown = text.step is not None and text.where.file.lower().endswith(".md")
            is_meant = is_in_markdown or any(function.is_specified for scope in scopes for function in scope.functions)
            for written, fault in (found for scope in scopes for found in mistakes_in(analysis, text.words, scope)):
                if (text.where, written) not in seen:
                    seen.add((text.where, written))
                    finding = fault.finding(text.owner, written, text.where)
                    yield finding if is_meant else replace(finding, severity="warning")
