"""A live value in a key's text or in a step has a value. `broken_links.py` does the same for running text."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.live_values import mistakes_in, scope_of, scopes_of_rows
from siltrace.analysis.mentions import Mention, mentions, value_of
from siltrace.analysis.texts import key_texts, step_texts
from siltrace.model.documents import ProofTest
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.typical import Typical
from siltrace.rules.checks.broken_links import BROKEN_LINK


@BROKEN_LINK.check
def broken_live_values(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A procedure must not reach the technician with a gap where the setpoint belongs."""
    seen: set[tuple[Location, str]] = set()
    for entry in focus.entries:
        if isinstance(entry, Typical):
            continue  # its texts are checked in each entry that takes them
        for text in (*key_texts(entry, holding="[["), *step_texts(analysis, entry, holding="[[")):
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


@BROKEN_LINK.check
def live_values_in_inherited_text(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A typical's text is printed in each of its tests, with that test's values. Earlier releases left it out."""
    for typical in focus.of(Typical):
        body = typical.content.body
        for mention in mentions(analysis, body):
            if mention.text or not mention.path or _fault_in(analysis, mention, typical):
                continue  # the same in every test, or reported on the typical already
            for test in analysis.plant.linked(typical, ProofTest):
                if test.origin.typical == typical.id and (fault := _fault_in(analysis, mention, test)):
                    where = Location(typical.file, body.first_line + mention.line)
                    yield replace(fault.finding(typical.id, mention.path, where), severity="warning")
                    break


def _fault_in(analysis: Analysis, mention: Mention, page: ProofTest | Typical) -> BadInput | None:
    try:
        value_of(analysis, mention, page)
    except BadInput as fault:
        return fault
    return None
