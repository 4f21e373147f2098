"""An FMEA or a function, reconciled with the bill of materials."""

from siltrace import display
from siltrace.analysis.coverage import Coverage, Status
from siltrace.assessment import Assessment
from siltrace.model.documents import Fmea
from siltrace.model.function import Function
from siltrace.model.rows import WorksheetRow
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table, percent
from siltrace.views.pages import common

MULTIPLIED = "Included in λ"
_STATUS: dict[Status, Badge] = {
    "covered": Badge("Covered", "good"),
    "excluded": Badge("Excluded"),
    "gap": Badge("Gap", "bad"),
}


def _devices_of_model(assessment: Assessment, fmea: Fmea) -> list[Block]:
    cells: list[list[Inline]] = []
    for part, *_ in assessment.analysis.coverages[fmea].devices:
        users = assessment.analysis.plant.users(part.tag.key)
        functions = doc.links(users) if users else doc.muted("In no channel")
        device = common.device_link(part, part.tag.text)
        cells.append([device, part.row.text("description"), doc.link(part.sheet), functions])
    if not cells:
        return [doc.Paragraph("No BOM has a device of this model.")]
    return [Table(f"Devices of {fmea.id}", ["Device", "Description", "Sheet", "Functions"], cells, style="register")]


def coverage_table(assessment: Assessment, fmea: Fmea) -> Table:
    return _coverage_table(assessment.analysis.coverages[fmea], fmea.id)


def function_coverage(assessment: Assessment, function: Function) -> list[Block]:
    """A function's BOM, reconciled with its FMEAs and its devices' data."""
    coverage = assessment.analysis.bom_coverage(function)
    return [_coverage_table(coverage, function.id)] if coverage.devices else []


def _coverage_table(coverage: Coverage, owner_id: str) -> Table:
    cells: list[list[Inline]] = []
    for part, status, cited, justification, record in coverage.devices:
        items: list[Inline] = [doc.link(owner, common.row_anchor(row), row.item) for owner, row in cited[:12]]
        items += [f"and {len(cited) - 12} more"] if len(cited) > 12 else []
        items += [doc.link(record.entry)] if record else []
        modes = display.listed(dict.fromkeys(row.name for _, row in cited), 12)
        badge = _STATUS[status] if coverage.is_sure or status != "gap" else Badge("Unknown", "warn")
        cells.append(
            [
                common.device_link(part, part.tag.text),
                part.row.text("description"),
                doc.link(part.sheet),
                doc.joined(items),
                modes,
                badge,
                justification,
            ]
        )
    headers = ["BOM device", "Description", "Sheet", "FMEA items", "Modes analysed", "Covered?", "Reason for exclusion"]
    return doc.without_empty_columns(Table(f"BOM coverage of {owner_id}", headers, cells, style="register"))


def coverage(assessment: Assessment, fmea: Fmea) -> list[Block]:
    if fmea.model:
        return _devices_of_model(assessment, fmea)
    found = assessment.analysis.coverages[fmea]
    target = assessment.project.settings.reliability_coverage if fmea.is_reliability else 1.0
    count = len(found.devices)
    shares = [len(found.having(status)) for status in _STATUS]
    metrics: list[Inline] = [
        doc.whole(count),
        *(doc.Number(f"{share} ({display.percent(share / count if count else None)})", share) for share in shares),
    ]
    metrics += [percent(found.effective, target), doc.Number(display.stated_percent(target), target)]
    blocks: list[Block] = [
        Table(
            "Coverage metrics", ["In scope", "Covered", "Excluded", "Gaps", "Effective coverage", "Required"], [metrics]
        )
    ]
    blocks += [coverage_table(assessment, fmea)] if count else []
    plant, in_scope = assessment.analysis.plant, {device.part.tag.key for device in found.devices}
    used = [*(tag for row in fmea.rows(WorksheetRow) for tag in plant.tags_in(row)), *plant.excluded_tags(fmea)]
    phantoms = dict.fromkeys(tag.text for tag in used if tag.key not in plant.parts)
    outside = dict.fromkeys(tag.text for tag in used if tag.key in plant.parts and tag.key not in in_scope)
    back: Inline = (
        (Badge("On no BOM", "bad"), f" {', '.join(phantoms)}.") if phantoms else "Every tag in this FMEA is on a BOM."
    )
    return [
        *blocks,
        doc.Paragraph(("The other way round: ", back, f" Outside its scope: {', '.join(outside)}." if outside else "")),
    ]
