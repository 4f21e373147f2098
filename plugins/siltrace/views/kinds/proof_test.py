"""A proof test's page: the form in working order, and below it when it is due and what it covers."""

import re
from typing import NamedTuple

from siltrace.analysis.procedures.form import form_of
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import ProofTest
from siltrace.model.entry import Entry
from siltrace.views import document as doc
from siltrace.views.document import Block
from siltrace.views.layout import KindPage, Layout, Passage, Skeleton, all_tables, drawn_table, titled
from siltrace.views.pages import common, due_dates, procedure, proof_coverage, proof_form

_EXAMPLES = {
    "preparation": "\n  - Get the work permit",
    "restoration": "\n  - Remove every bypass",
    "untested": "\n  K201.1.5: Cannot be measured in service",
}
_RESTORATION = re.compile(r"(?i)#+ +(restoration|return to service) *")
_COMMENT = re.compile(r"<!--.*?(-->|$)")


class _Text(NamedTuple):
    """An author's text, cut so that the parts of the form can stand between."""

    before: Passage
    steps: Passage
    after: Passage
    attached: list[Block]
    """The tables of steps in files beside it."""


def layout(assessment: Assessment, entry: ProofTest) -> Layout:
    form = form_of(assessment.analysis, entry)
    texts = _texts(assessment, entry)
    preparation = [*(text.before for text in texts), *proof_form.checklist("Preparation", form.preparation)]
    steps = [part for text in texts for part in (text.steps, *text.attached)]
    restoration = proof_form.checklist("Restoration", form.restoration)
    after = [text.after for text in texts]
    if not any(_RESTORATION.fullmatch(line) for passage in after for line in passage.lines):
        restoration = titled("Restoration", restoration)
    in_working_order = [
        *_section("Preparation", preparation),
        *titled("Trip test, as found", proof_form.trip_test(assessment, entry), "end-to-end-test"),
        *_section("Steps", steps),
        *after,
        *restoration,
        *titled("Test record", [*proof_form.log_form(assessment, entry), *procedure.record()]),
    ]
    below = [
        *titled("When it is due", due_dates.when_due(assessment, entry)),
        *titled("Past records", due_dates.past_records(assessment, entry)),
        *titled("Coverage", proof_coverage.test_coverage(assessment, entry)),
    ]
    return Layout(titled("What it covers", proof_form.covers(assessment, entry)), below, in_working_order)


def _section(title: str, parts: list[Passage | Block]) -> list[Passage | Block]:
    """Under its heading, unless it is empty or the author's text starts with one."""
    parts = [part for part in parts if not isinstance(part, Passage) or "".join(part.lines).strip()]
    shown = [part for part in parts if not isinstance(part, Passage) or _without_comments(part)]
    if not shown or (isinstance(shown[0], Passage) and _without_comments(shown[0]).startswith("#")):
        return parts
    return [doc.Heading(title, title.lower()), *parts]


def _without_comments(passage: Passage) -> str:
    return _COMMENT.sub("", "".join(passage.lines)).strip()


def _texts(assessment: Assessment, test: ProofTest) -> list[_Text]:
    """The typical's, and then the test's own. A test holds copies of its typical's tables, before its own."""
    tables, given = test.content.tables, len(test.origin.typical_tables)
    own = _text(assessment, test, test, [(table.span, table) for table in tables[given:]])
    typical = assessment.project.find(test.origin.typical) if test.origin.typical else None
    if typical is None:
        return [own]
    spans = [table.span for table in typical.content.tables]
    return [_text(assessment, test, typical, list(zip(spans, tables, strict=False))), own]


def _text(
    assessment: Assessment, test: ProofTest, author: Entry, tables: list[tuple[tuple[int, int] | None, rows.Table]]
) -> _Text:
    body = author.content.body
    placed = [(block.start, block.end) for block in body.placements if block.request.split() == ["procedure"]]
    used = {step.row.table for step in assessment.analysis.plant.steps[test]}
    drawn, attached = [], []
    for span, table in tables:
        blocks = common.remarks(table.remarks)
        if table in used:
            blocks = drawn_table(assessment, test, table, proof_form.steps_table)
        if span:
            drawn.append((span, blocks))
        elif not placed:
            attached += blocks
    start, end = _lines_of_steps(body.lines, [*placed, *(span for span, _ in drawn)])
    cuts = ((0, start), (start, end), (end, len(body.lines)))
    before, steps, after = (Passage(author, first, last, drawn) for first, last in cuts)
    return _Text(before, steps, after, attached)


def _lines_of_steps(lines: list[str], spans: list[tuple[int, int]]) -> tuple[int, int]:
    """From the first table, with its heading, to the end of the last. Without one, the place before the restoration."""
    if not spans:
        place = next((number for number, line in enumerate(lines) if _RESTORATION.fullmatch(line)), len(lines))
        return place, place
    start, end = min(spans)[0], max(spans)[1]
    # A table may be indented inside a tab or a note, which must stay whole.
    while start and not lines[start][:1].strip():
        start -= 1
    while start and (lines[start - 1].startswith("#") or not lines[start - 1].strip()):
        start -= 1
    while end < len(lines) and not lines[end][:1].strip():
        end += 1
    return start, end


PAGE = KindPage(
    kind=ProofTest,
    layout=layout,
    skeleton=Skeleton(
        also_needed=("functions", "end_to_end"),
        headers=("FMEA item", "Device tag", "Action", "Pass criteria", "Kind"),
        examples=_EXAMPLES,
    ),
    draw_table=proof_form.steps_table,
    blocks={"procedure": all_tables(proof_form.steps_table)},
    is_printed=True,
    is_form=True,
    is_wide=True,
)
