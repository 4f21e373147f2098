"""What a ReqIF file holds: an object for each entry, with its rows, steps and scenarios below it, and their links."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.analysis.mentions import mentions
from siltrace.assessment import Assessment
from siltrace.model.documents import ProofTest
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import slug
from siltrace.model.log import Log
from siltrace.views import document as doc
from siltrace.views.catalogue import page_of
from siltrace.views.pages import alerts, common, hazard
from siltrace.views.pages.requirements import requirements
from siltrace.views.prose import placed_blocks, value_text
from siltrace.views.standing import standing_of

Key = tuple[str, ...]
"""What an identifier is made from. It must stay the same from one export to the next."""

ID, NAME, TEXT = "ReqIF.ForeignID", "ReqIF.Name", "ReqIF.Text"
_NAME_COLUMNS = ("Failure mode", "Failure presentation", "Action", "Description")


@dataclass
class SpecObject:
    key: Key
    kind: str
    kind_name: str
    values: dict[str, str]
    children: list["SpecObject"] = field(default_factory=list)


def entry_object(assessment: Assessment, entry: Entry) -> SpecObject:
    children = [*_scenarios(assessment, entry), *_rows(assessment, entry)]
    values = _attributes(assessment, entry)
    return SpecObject(("entry", entry.key), entry.about.name, common.label(entry.about.noun), values, children)


def links(assessment: Assessment) -> Iterator[tuple[Key, Key, Key]]:
    """Each link once, as its key, source and target.

    Whichever end names the other, a link leads from the earlier entry to the later, so that there is no cycle.
    """
    plant = assessment.analysis.plant
    position = {entry: number for number, entry in enumerate(assessment.project.entries.values())}
    for entry in position:
        for other in plant.neighbours(entry):
            if position[entry] < position[other]:
                yield ("link", entry.key, other.key), ("entry", entry.key), ("entry", other.key)
    for test in assessment.project.of(ProofTest):
        for step in plant.steps[test]:
            target = ("part", test.key, f"step-{step.number}")
            for source in dict.fromkeys(
                ("part", mode.fmea.key, common.row_anchor(mode.row)) for mode in plant.modes_revealed(step)
            ):
                yield ("link", *source, *target), source, target


def _attributes(assessment: Assessment, entry: Entry) -> dict[str, str]:
    text = "\n\n".join(filter(None, [entry.description, _prose(assessment, entry)]))
    values = {ID: entry.id, NAME: entry.title, TEXT: text}
    pairs = common.fields(
        assessment,
        entry,
        [key for key in entry.keys if key not in ("id", "title", "description", "subsystems", "requirements")],
    )
    if isinstance(entry, Function):
        found = assessment.analysis.verifications[entry]
        (facts,) = (block for block in requirements(assessment, entry) if isinstance(block, doc.Facts))
        pairs.append(("Requirements", doc.lines([(f"{name}: ", value) for name, value in facts.pairs])))
        limit = found.limit_value
        claims = [claim.credit for claim in unsupported_claims(assessment.analysis, entry)]
        pairs.append(("Claims without evidence", doc.lines(claims)))
        verdict = f"{found.verdict}, on claims without evidence" if claims else found.verdict
        if standing := standing_of(assessment, [entry]):
            pairs.append(("Status in service", f"Status on {standing.status.as_of}: {alerts.summary(standing)}"))
            if standing.reservation:
                verdict += f", {standing.reservation}"
        pairs += [("Verdict", verdict), ("Achieved SIL", found.achieved_label)]
        pairs += [(found.measure, display.scientific(found.result(), limit))]
    pairs.append(("Open errors", str(len(common.open_errors(assessment.findings_on(entry))))))
    return values | {name: doc.text_of(value).strip() for name, value in pairs}


def _prose(assessment: Assessment, entry: Entry) -> str:
    """The author's text, with live values and blocks filled in. Its tables become objects of their own."""
    body = entry.content.body
    lines = list(body.lines)
    for mention in reversed(list(mentions(assessment.analysis, body))):
        if mention.is_explicit:
            line = lines[mention.line]
            text = value_text(assessment, mention, entry) if mention.path else mention.text
            lines[mention.line] = line[: mention.start] + text + line[mention.end :]
    replaced = {table.span: "" for table in entry.content.tables if table.span}
    for block in body.placements:
        replaced[block.start, block.end] = _plain(placed_blocks(assessment, block.request, entry))
    for (start, end), text in sorted(replaced.items(), reverse=True):
        lines[start:end] = [text]
    return re.sub(r"\n\s*\n", "\n\n", "\n".join(lines)).strip()


def _plain(blocks: list[doc.Block]) -> str:
    """Blocks as paragraphs of plain text. A figure is left out."""
    lines: list[str] = []
    for block in blocks:
        match block:
            case doc.Heading(text):
                lines.append(text)
            case doc.Paragraph(content):
                lines.append(_text(content))
            case doc.Bullets(items):
                lines += map(_text, items)
            case doc.Facts(pairs):
                lines += [f"{name}: {_text(value)}" for name, value in pairs]
            case doc.Banner(_, title, content, tiles):
                lines += [title, _text(content)]
                lines += [f"{tile.label}: {_text((tile.value, ' ', tile.note))}" for tile in tiles]
            case doc.Table(_, headers, rows, footer):
                for row in (*rows, *footer):
                    cells = zip(headers, map(_text, row), strict=False)
                    lines.append("; ".join(f"{header}: {cell}" for header, cell in cells if cell))
            case doc.Fold(title, _, inner):
                lines += [title, _plain(list(inner))]
    return "\n\n".join(filter(None, lines))


def _text(content: doc.Inline) -> str:
    return ", ".join(filter(None, doc.text_of(content).strip().split("\n")))


def _rows(assessment: Assessment, entry: Entry) -> Iterator[SpecObject]:
    """As the entry's page has them: with computed columns, attached tables and the steps of its typical."""
    draw = page_of(entry).draw_table
    if draw is None or isinstance(entry, Log):
        return
    seen: Counter[str] = Counter()
    for table in entry.content.tables:
        drawn = draw(assessment, entry, table)
        for position, cells in enumerate(drawn.rows):
            name = drawn.anchors[position] if drawn.anchors else ""
            name = _unique(name or f"row-{slug(_text(cells[0]))}", seen)
            columns: dict[str, str] = {}
            headers: Counter[str] = Counter()
            for header, cell in zip(drawn.headers, cells, strict=False):
                # The boxes of a form are for a pen.
                text = doc.text_of(cell).replace("☐ Pass\n☐ Fail", "").replace("☐ ", "")
                columns[_unique(header, headers)] = text.strip()
            title = next(filter(None, map(columns.get, _NAME_COLUMNS)), "")
            values = {ID: f"{entry.id} {name}", NAME: _text(title), TEXT: ""} | columns
            kind_name = f"{common.label(entry.about.noun)} {'step' if table.layout == 'steps' else 'row'}"
            yield SpecObject(("part", entry.key, name), f"row of {entry.about.name}", kind_name, values)


def _scenarios(assessment: Assessment, entry: Entry) -> Iterator[SpecObject]:
    if not isinstance(entry, Hazard):
        return
    # The section has a heading for each scenario.
    sections: list[list[doc.Block]] = []
    for block in hazard.lopa_section(assessment, entry):
        if isinstance(block, doc.Heading):
            sections.append([])
        elif sections:
            sections[-1].append(block)
    seen: Counter[str] = Counter()
    for lopa, blocks in zip(assessment.analysis.scenarios[entry], sections, strict=True):
        name = _unique(f"scenario-{slug(lopa.scenario.name)}", seen)
        values = {ID: f"{entry.id} {name}", NAME: lopa.scenario.name, TEXT: _plain(blocks)}
        values["Function"] = lopa.function.id if lopa.function else ""
        values["Required"] = hazard.required_sil(lopa)
        yield SpecObject(("part", entry.key, name), "LOPA scenario", "LOPA scenario", values)


def _unique(name: str, seen: Counter[str]) -> str:
    seen[name] += 1
    return name if seen[name] == 1 else f"{name} {seen[name]}"
