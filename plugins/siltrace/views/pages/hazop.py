"""A HAZOP worksheet on its hazard's page."""

from siltrace.analysis.hazop import Consequence, consequences_of, lopa_threshold, severity_scale
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.hazard import Hazard
from siltrace.model.hazop import HazopRow
from siltrace.model.quantities import normalised
from siltrace.reading.studies.hazop_layout import HAZOP
from siltrace.views import document as doc
from siltrace.views.pages import common

_AS_WRITTEN = ("recommendations", "owner", "due", "status")
_COLUMNS = ("node", "deviation", "cause", "consequence", "severity", "likelihood", "safeguards", "scenario")


def hazop_table(assessment: Assessment, hazard: Hazard, table: rows.Table) -> doc.Table:
    """Every row is whole, so that it still makes sense when the table is sorted or filtered."""
    others = table.other_columns()
    body: list[list[doc.Inline]] = []
    for consequence in assessment.analysis.remembered(consequences_of):
        if consequence.hazard is not hazard or consequence.rows[0].table is not table:
            continue
        for row in consequence.rows:
            body.append(
                [
                    row.outline.node,
                    row.deviation,
                    row.outline.cause,
                    row.outline.consequence,
                    _severity(assessment, consequence, row),
                    row.text("likelihood"),
                    _safeguards(assessment, row),
                    _scenarios(assessment, consequence),
                    *map(row.text, _AS_WRITTEN),
                    *common.other_cells(row, others),
                ]
            )
    headers = [*(HAZOP.labels[column] for column in (*_COLUMNS, *_AS_WRITTEN)), *others]
    return doc.without_empty_columns(doc.Table("HAZOP worksheet", headers, body, style="wide"), keep=0 if body else 4)


def _severity(assessment: Assessment, consequence: Consequence, row: HazopRow) -> doc.Inline:
    settings = assessment.project.settings
    written = ", ".join(row.severities) or consequence.severity
    if lopa_threshold(settings) is None:
        return written
    if consequence.is_unranked:
        return doc.Badge("Not given", "bad")
    is_known = all(normalised(severity) in severity_scale(settings) for severity in row.severities)
    return written if is_known else doc.Badge(written, "bad")


def _safeguards(assessment: Assessment, row: HazopRow) -> doc.Inline:
    functions = [function.text for function in row.functions if function.text not in row.text("safeguards")]
    items: list[doc.Inline] = []
    for text in (*row.safeguards, *functions):
        entry = assessment.project.find(text)
        items.append(doc.link(entry) if entry else text)
    return doc.lines(items)


def _scenarios(assessment: Assessment, consequence: Consequence) -> doc.Inline:
    if consequence.lacks_lopa(lopa_threshold(assessment.project.settings)):
        return doc.Badge("No LOPA", "bad")
    items: list[doc.Inline] = [doc.Badge(name, "bad") for _, name, _ in consequence.unresolved]
    for hazard, name in dict.fromkeys((lopa.hazard, lopa.scenario.name) for lopa in consequence.scenarios):
        items.append(name if hazard is consequence.hazard else (doc.link(hazard), f": {name}"))
    return doc.lines(items)
