"""A whole page as HTML around its author's Markdown, ready for the site or for print."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model.body import Body
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Cause, Protection
from siltrace.model.log import Log
from siltrace.model.project import PlainPage
from siltrace.model.rows import Row, StepRow
from siltrace.version import __version__
from siltrace.views import document as doc
from siltrace.views import html
from siltrace.views.catalogue import generated_pages
from siltrace.views.entry_page import entry_layout
from siltrace.views.layout import Layout, Passage
from siltrace.views.pages import alerts, common
from siltrace.views.prose import Slots
from siltrace.views.standing import standing_of_entry

Contents = tuple[tuple[str, str], ...]
"""Section titles with their anchors."""


class Rendered(NamedTuple):
    """Links in it are still marks, and computed parts of the Markdown are slots."""

    title: str
    above: str
    markdown: str
    slots: tuple[str, ...]
    below: str
    contents_above: Contents
    contents_below: Contents
    keywords: str
    """What search should find it by, beyond its prose."""


def full_title(entry: Entry) -> str:
    return " ".join(f"{entry.id} {entry.title}".split())


def _contents(blocks: Sequence[Passage | doc.Block]) -> Contents:
    return tuple((block.text, block.anchor) for block in blocks if isinstance(block, doc.Heading) and block.level == 2)


def _render(assessment: Assessment, title: str, layout: Layout, body: Body, entry: Entry | None = None) -> Rendered:
    slots = Slots()
    above, below, text = layout
    markdown = slots.expand(assessment, body, entry, text)
    keywords = keywords_of(entry) if entry else ""
    return Rendered(
        title, html.render(above), markdown, tuple(slots.contents), html.render(below),
        _contents([*above, *text]), _contents(below), keywords,
    )  # fmt: skip


def keywords_of(entry: Entry) -> str:
    """In a query a leading + means "must have", so +200-K201.1 is looked up as 200-K201.1."""
    return escape(re.sub(r"(?<!\S)\+", "", " ".join(dict.fromkeys(_keywords(entry)))))


def _keywords(entry: Entry) -> Iterator[str]:
    yield from (entry.description, *entry.tags)
    for row in () if isinstance(entry, Log) else entry.rows(Row):
        columns = (
            ("action",)
            if isinstance(row, StepRow)
            else ("tag", "item", "description", "model", "mode", "presentation", "causes")
        )
        yield from (row.text(column).replace(",", " ").replace(";", " ") for column in columns)
    for record in entry.records():
        yield from (
            getattr(record, key) for key in ("name", "consequence", "setpoint", "safe_state") if key in record.keys
        )
        if isinstance(record, Cause | Protection):
            yield from (tag.text for tag in record.devices)
    if isinstance(entry, Function):
        yield from (tag.text for group in entry.subsystems for tag in group.tags())


def render_entry(assessment: Assessment, entry: Entry) -> Rendered:
    return _render(assessment, full_title(entry), entry_layout(assessment, entry), entry.content.body, entry)


def plain_layout(assessment: Assessment, page: PlainPage) -> Layout:
    banner: list[doc.Block] = [doc.Banner("bad", "This file does not count in the project")] if page.is_broken else []
    return Layout([*banner, *common.findings_section(assessment, assessment.findings_in(page.file))], [])


def render_plain_page(assessment: Assessment, page: PlainPage) -> Rendered:
    """A page that is whole keeps its own title."""
    return _render(assessment, page.file if page.is_broken else "", plain_layout(assessment, page), page.body)


def render_project_page(assessment: Assessment, name: str) -> Rendered:
    title, build, _ = generated_pages(assessment)[name]
    return _render(assessment, title, Layout(build(assessment), []), Body())


def summary_of(assessment: Assessment, entry: Entry) -> list[str]:
    """The lines that show when the pointer rests on a link to the entry."""
    about = " · ".join(
        filter(None, [common.label(entry.about.noun), entry.revision and f"Revision {entry.revision}", entry.status])
    )
    lines = [full_title(entry), about]
    if isinstance(entry, Function):
        found = assessment.analysis.verifications[entry]
        result = display.scientific(found.result(), found.limit_value)
        verdict = common.verdict_badge(assessment, found).label
        lines.append(f"{verdict} · {display.target_sil(entry.sil)} · {found.measure} {result}")
    elif errors := common.open_errors(assessment.findings_on(entry)):
        lines.append(f"✗ {display.counted(len(errors), 'error')}")
    if standing := standing_of_entry(assessment, entry):
        lines.append(f"Status on {standing.status.as_of}: {alerts.summary(standing)}")
    return lines


def stamp(source: str) -> str:
    return f"Produced by siltrace {__version__} from {source}."
