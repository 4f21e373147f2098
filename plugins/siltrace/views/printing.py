"""Controlled documents: the SRS with all its functions, and each FMEA and proof test, with cover and contents."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.assessment import Assessment
from siltrace.model.body import local_target
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.identifiers import slug, unique_names
from siltrace.model.srs import Srs
from siltrace.reading.formats.markdown import with_containers
from siltrace.views import data_sheet, html
from siltrace.views import document as doc
from siltrace.views.addresses import Resolver, mark, resolve
from siltrace.views.catalogue import page_of
from siltrace.views.inclusions import REMEDY, inclusions_in
from siltrace.views.layout import titled
from siltrace.views.pages import alerts, common, control, registers
from siltrace.views.prose import filled
from siltrace.views.rendering import Rendered, full_title
from siltrace.views.standing import standing_of_entry
from siltrace.views.trips.matrix_page import cause_and_effect

_OWN_ANCHOR = re.compile(r'(<(?:h[1-6]|tr|details class="st-fold") id=")')
_APPENDIX = "Appendix: the working"


@cache
def _prose_parser() -> MarkdownIt:
    """A printed document is made without MkDocs, so its prose is CommonMark with tables, admonitions and tabs."""
    parser = with_containers().enable("table")

    def container(_: Any, tokens: Any, index: int, *rest: Any) -> str:
        title = re.search(r'"(.*)"', tokens[index].info) or re.search(r" (\w+)", tokens[index].info)
        return f'<div class="st-aside"><p><strong>{escape(title[1] if title else "")}</strong></p>'

    def link(_: Any, tokens: Any, index: int, options: Any, environment: Any) -> str:
        target = tokens[index].attrs["href"]
        path = local_target(environment["file"], target)
        return f"<a {mark(f'file:{path}' if path else f'url:{target}')}>"

    def image(_: Any, tokens: Any, index: int, options: Any, environment: Any) -> str:
        path = local_target(environment["file"], tokens[index].attrs["src"])
        return f'<img {mark(f"file:{path}", "", "src")} alt="{escape(tokens[index].content)}">'

    for name, rule in (("container_open", container), ("link_open", link), ("image", image)):
        parser.add_render_rule(name, rule)
    return parser


def file_names(assessment: Assessment) -> dict[Entry, str]:
    """The entries that have a print view, each with a name for its file."""
    entries = [entry for entry in assessment.project.entries.values() if page_of(entry).is_printed]
    return dict(zip(entries, unique_names([slug(entry.id) for entry in entries], 110), strict=True))


def members(assessment: Assessment, entry: Entry) -> list[Entry]:
    return [entry, *assessment.project.of(Function)] if isinstance(entry, Srs) else [entry]


def _internal(keys: set[str], own: str, outside: Resolver) -> Resolver:
    def resolver(target: str, anchor: str) -> str | None:
        if target in keys or not target:
            return f"#{slug(target or own)}{f'--{anchor}' if anchor else ''}"
        return None if target.startswith("print:") else outside(target, anchor)

    return resolver


def _anchored(entry: Entry, markup: str) -> str:
    """Unfolded, and with anchors that no other entry of the document has."""
    prefix = f"{slug(entry.key)}--"
    return _OWN_ANCHOR.sub(lambda found: found[0] + prefix, markup).replace("<details ", "<details open ")


def _chapter(entry: Entry, page: Rendered) -> str:
    prose = _prose_parser().render(page.markdown, {"file": entry.file})
    # A browser makes the bookmarks from the headings' levels, and only a chapter's title belongs at the top.
    prose = filled(prose.replace("<h1>", '<h1 aria-level="2">'), page.slots)
    body = _anchored(entry, page.above + prose + page.below)
    opening = f'<section class="st-chapter st-{entry.about.name}" id="{slug(entry.key)}">'
    return f"{opening}<h1>{escape(page.title)}</h1>{body}</section>"


def _working(function: Entry, title: str, working: str) -> str:
    """A function's part of the appendix. Its sections go one level down, and its steps get no bookmark."""
    sections = working.replace("<h2 ", "<h3 ").replace("</h2>", "</h3>")
    back = doc.note(("The verdict and the requirements are on its ", doc.Link("data sheet", ""), "."))
    opening = html.render([doc.Heading(title, data_sheet.WORKING), back])
    body = _anchored(function, opening + sections).replace("<h4 ", '<h4 role="none" ')
    return f'<section class="st-working">{body}</section>'


def _evidence_warning(assessment: Assessment, entry: Entry) -> list[doc.Block]:
    analysis = assessment.analysis
    functions = assessment.project.of(Function) if isinstance(entry, Srs) else analysis.plant.functions_served(entry)
    unproven = [function.id for function in functions if unsupported_claims(analysis, function)]
    return [doc.Banner("warn", "Results rest on claims without evidence", display.listed(unproven))] if unproven else []


def _missing_text(assessment: Assessment, entry: Entry) -> list[doc.Block]:
    missing = inclusions_in(members(assessment, entry))
    if not missing:
        return []
    return [doc.Banner("bad", "Not for issue: text is missing", doc.lines([*map(str, missing), REMEDY]))]


def _cover(assessment: Assessment, entry: Entry, contents: Sequence[doc.Inline]) -> str:
    settings = assessment.project.settings
    errors = common.open_errors(assessment.findings if isinstance(entry, Srs) else assessment.findings_on(entry))
    facts = [
        *common.fields(assessment, settings, ["client"] if settings.id else []),
        *control.identity(assessment, entry),
        *control.signed_facts(assessment, entry, ("revision", "date", "status")),
    ]
    signatures = [
        [common.label(key), getattr(entry, key), " ", " "] for key in ("prepared_by", "reviewed_by", "approved_by")
    ]
    history = common.revision_history(entry)
    blocks: list[doc.Block] = []
    if errors:
        blocks.append(doc.Banner("bad", f"Not for issue: {display.counted(len(errors), 'error')} open"))
    blocks += [
        *_missing_text(assessment, entry),
        *_evidence_warning(assessment, entry),
        *alerts.status_banner(standing_of_entry(assessment, entry)),
        doc.Facts(facts),
        doc.Heading("Approvals", "approvals"),
        doc.Table("Approvals", ["Role", "Name", "Signature", "Date"], signatures, style="form"),
        doc.Heading("Revision history", "revision-history"),
        *(history or [doc.Paragraph("No revisions are recorded.")]),
        *titled("References", control.references(assessment, entry)),
        doc.Heading("Contents", "contents"),
        doc.Bullets(contents),
    ]
    kind = "Safety requirements specification" if isinstance(entry, Srs) else common.label(entry.about.noun)
    heading = (
        f'<p class="st-cover-kind">{escape(kind)}</p><h1>{escape(entry.id)}</h1><p '
        f'class="st-cover-title">{escape(entry.title)}</p>'
    )
    return f'<section class="st-cover">{heading}{html.render(blocks)}</section>'


def _registers(assessment: Assessment, srs: Entry) -> tuple[str, list[doc.Inline]]:
    """The SRS's lists of all functions, and their lines in the contents."""
    sections: list[str] = []
    contents: list[doc.Inline] = []
    for title, name, build, style in (
        ("SIF list", "sif-list", registers.sif_list, "st-lists"),
        ("Cause and effect", "cause-and-effect", cause_and_effect, "st-matrices"),
    ):
        body = html.render([doc.Heading(title, f"{slug(srs.key)}--{name}"), *build(assessment)])
        sections.append(f'<section class="{style}">{body}</section>')
        contents.append(doc.link(srs, name, title))
    return "".join(sections), contents


def document(
    assessment: Assessment, entry: Entry, rendered: Callable[[Entry], Rendered], outside: Resolver, stamp: str
) -> str:
    """The cover and the entry. An SRS goes on with its lists, a data sheet for each function, and the appendix."""
    keys = {member.key for member in members(assessment, entry)}

    def linked(member: Entry, markup: str) -> str:
        return resolve(markup, _internal(keys, member.key, outside))

    page = rendered(entry)
    if page_of(entry).is_form:
        page = page._replace(below="", contents_below=())
    sections = (*page.contents_above, *page.contents_below)
    contents: list[doc.Inline] = [doc.link(entry, anchor, title) for title, anchor in sections]
    chapters = [linked(entry, _chapter(entry, page))]
    appendix: list[str] = []
    if isinstance(entry, Srs):
        lists, lines = _registers(assessment, entry)
        chapters.append(linked(entry, lists))
        contents += lines
        has_general = entry is assessment.project.settings and "general-requirements" in dict(sections).values()
        for function in assessment.project.of(Function):
            whole = rendered(function)
            above, below, working = data_sheet.divide(assessment, function, whole, has_general_requirements=has_general)
            chapters.append(linked(function, _chapter(function, whole._replace(above=above, below=below))))
            contents.append(doc.link(function, text=whole.title))
            if working:
                appendix.append(linked(function, _working(function, whole.title, working)))
    if appendix:
        heading = f'<h1 id="{slug(entry.key)}--{data_sheet.WORKING}">{_APPENDIX}</h1>'
        chapters += [f'<section class="st-chapter">{heading}', *appendix, "</section>"]
        contents.append(doc.link(entry, data_sheet.WORKING, _APPENDIX))
    cover = linked(entry, _cover(assessment, entry, contents)) + f'<p class="st-stamp">{escape(stamp)}</p>'
    title = " ".join(filter(None, [full_title(entry), entry.revision and f"(revision {entry.revision})"]))
    return html.standalone(title, [cover, *chapters], stamp, is_print=True)
