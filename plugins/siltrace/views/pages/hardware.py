"""The pages of sheets and of failure data."""

import posixpath

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.classes import class_of
from siltrace.analysis.coverage import parts_on
from siltrace.analysis.plant import Part, Plant
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import Data, Sheet
from siltrace.model.identifiers import tag_key
from siltrace.model.rows import BomRow, CableRow, DataRow
from siltrace.reading.contents import is_address
from siltrace.reading.devices.certified import CERTIFIED_FIGURES
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.model_names import model_link, model_pages
from siltrace.views.pages import common
from siltrace.views.pages.function import rate_cells

_MOST_USES = 3
"""Of a model, in its data row. Its own page lists them all."""
_PICTURES = (".svg", ".png", ".jpg", ".jpeg", ".gif", ".webp")


def drawing(sheet: Sheet) -> list[Block]:
    """A drawing elsewhere is linked, never embedded: the page must not call an outside host."""
    file = sheet.content.drawing_file
    if is_address(sheet.drawing):
        return [doc.Paragraph(("Drawing: ", doc.Link(sheet.drawing, f"url:{sheet.drawing}")))]
    if not file:
        return []
    opener = doc.Paragraph(("Drawing: ", doc.Link(posixpath.basename(file), f"file:{file}")))
    return [doc.Picture(file, f"The drawing of {sheet.id}"), opener] if file.lower().endswith(_PICTURES) else [opener]


def sheet_table(assessment: Assessment, sheet: Sheet, table: rows.Table) -> Table:
    draw = cable_table if table.layout == "cables" else bom_table
    return draw(assessment, sheet, table)


def _serves(plant: Plant, part: Part) -> Inline:
    if not plant.is_in_scope(part):
        return doc.Badge("Out of scope")
    return doc.muted("No function") if plant.is_stray(part) else doc.links(plant.served_by(part))


def cable_table(assessment: Assessment, sheet: Sheet, table: rows.Table) -> Table:
    plant, others = assessment.analysis.plant, table.other_columns()
    parts = parts_on(sheet)
    on_the_bom = {part.tag.key for part in parts if not isinstance(part.row, CableRow)}
    cells: list[list[Inline]] = []
    anchors = []
    for part in (part for part in parts if part.row.table is table):
        anchors.append("" if part.tag.key in on_the_bom else common.device_anchor(part.tag.text))
        cells.append(
            [
                doc.Styled("tag", part.tag.text),
                *(doc.Styled("tag", part.row.text(end)) for end in ("from", "to")),
                *map(part.row.text, ("description", "system")),
                _serves(plant, part),
                doc.links(plant.users(part.tag.key)),
                *common.other_cells(part.row, others),
            ]
        )
    headers = ["Cable", "From", "To", "Description", "System", "Serves", "In a channel of", *others]
    return doc.without_empty_columns(
        Table(f"Cable schedule of {sheet.id}", headers, cells, anchors=anchors, style="register")
    )


def _certificate_cell(row: DataRow) -> Inline:
    """As written, so that a cell which could not be read is still seen."""
    sil, until = row.text("certified_sil"), row.text("valid_until")
    lines = [
        f"SIL {row.certificate.sil}" if row.certificate and row.certificate.sil else sil,
        ", ".join(filter(None, (row.text("certificate_issuer"), row.text("certificate_number")))),
        f"Valid until: {until}" if until else "",
    ]
    return doc.lines([line for line in lines if line])


def _vendor_figure_cell(row: DataRow) -> Inline:
    table = row.table
    lines: list[Inline] = [
        f"{table.headers[table.columns[name]]}: {row.text(name)}" for name in CERTIFIED_FIGURES if row.text(name)
    ]
    if lines and row.rates:
        lines.append(doc.muted("Not used: the rates count"))
    return doc.lines(lines)


def _class_cell(assessment: Assessment, row: BomRow, key: str) -> Inline:
    """As written, and the class that its model or its letters give if that is not it."""
    lines: list[Inline] = [row.text("device_class")] if row.text("device_class") else []
    if not row.device_class and (name := class_of(assessment.analysis, key)):
        lines.append(doc.muted(name))
    return doc.lines(lines)


def _range_cell(row: BomRow) -> str:
    cell = nameplates.range_text(row)
    return cell.text if cell else ""


def bom_table(assessment: Assessment, sheet: Sheet, table: rows.Table) -> Table:
    plant, others = assessment.analysis.plant, table.other_columns()
    # Without a range, a column named Unit is the author's own: the plant's unit, or that of a quantity to buy.
    if any(row.text("units") and not nameplates.range_text(row) for row in table.rows):
        others = {table.headers[table.columns["units"]]: table.columns["units"], **others}
    cells: list[list[Inline]] = []
    anchors = []
    for part in (part for part in parts_on(sheet) if part.row.table is table):
        row: BomRow = part.row
        anchors.append(common.device_anchor(part.tag.text))
        cells.append(
            [
                doc.Styled("tag", part.tag.text),
                *map(row.text, ("description", "service", "manufacturer")),
                _range_cell(row),
                *map(row.text, ("fail_position", "type", "sc")),
                model_link(assessment.analysis, row.text("model")),
                _class_cell(assessment, row, part.tag.key),
                *map(row.text, ("service_factor", "justification", "system")),
                _serves(plant, part),
                doc.links(plant.users(part.tag.key)),
                *common.other_cells(row, others),
            ]
        )
    headers = ["Device tag", "Description", *common.NAMEPLATE, "Type", "SC", "Model", "Class", "Service factor"]
    headers += ["Justification", "System", "Serves", "In a channel of", *others]
    return doc.without_empty_columns(
        Table(f"Bill of materials of {sheet.id}", headers, cells, anchors=anchors, style="register")
    )


def data_table(assessment: Assessment, data: Data, table: rows.Table) -> Table:
    plant, others = assessment.analysis.plant, table.other_columns()
    by_model: dict[str, list[str]] = {}
    for key, (part, *_) in plant.parts.items():
        if key not in plant.data_by_tag:
            by_model.setdefault(tag_key(part.row.text("model")), []).append(key)
    cells: list[list[Inline]] = []
    for row in (row for row in table.rows if isinstance(row, DataRow)):
        keys = {tag.key: tag.text for tag in row.tags} or dict.fromkeys(
            by_model.get(tag_key(row.name), ()) if row.name else (), ""
        )
        uses = [
            (
                common.device_link(plant.part(key), text or key),
                *((" in ", doc.links(plant.users(key))) if plant.users(key) else ()),
            )
            for key, text in keys.items()
        ]
        if not row.tags and len(uses) > _MOST_USES:
            page = model_pages(assessment.analysis)[tag_key(row.name)]
            uses = [(doc.Link(display.counted(len(uses), "device"), f"page:{page}", "devices"),)]
        basis: list[Inline] = [
            doc.Styled("tag", f"{table.headers[table.columns[name]]}: {row.text(name)}")
            for name in ("rate", "safe_share", "safe_dc", "dc", "b10d", "cycles")
            if row.text(name)
        ]
        if any(len(plant.written_records(tag.key)) > len(plant.records(tag.key)) for tag in row.tags):
            basis.append(doc.muted("Empty cells are those of its model"))
        life = display.years(row.useful_life_h) if row.useful_life_h is not None else ""
        if life and not row.text("useful_life"):
            life += " (T10d)"
        coverage = row.text("proof_test_coverage")
        if coverage and "%" not in coverage and row.proof_test_coverage is not None:
            # The unit may be in the author's header, which is not shown.
            coverage = display.percent(row.proof_test_coverage)
        cells.append(
            [
                doc.tags([tag.text for tag in row.tags]),
                model_link(assessment.analysis, row.text("model")),
                *map(row.text, ("description", "device_class", "type", "sc")),
                *([""] * 6 if row.certified else rate_cells(row.rates, row.knows_safe_rate)),
                _vendor_figure_cell(row),
                _certificate_cell(row),
                life,
                coverage,
                row.text("error_factor"),
                doc.lines(uses) or doc.muted("Not used"),
                doc.lines(basis),
                row.text("source"),
                row.text("justification"),
                *common.other_cells(row, others),
            ]
        )
    headers = [
        "Device tag",
        "Model",
        "Description",
        "Class",
        "Type",
        "SC",
        "λSD",
        "λSU",
        "λDD",
        "λDU",
        "SFF",
        "DC",
        "Vendor's figure",
        "Certificate",
        "Useful life",
    ]
    headers += ["Proof test coverage", "Error factor", "Used by", "Computed from", "Data source", "Justification"]
    headers += others
    return doc.without_empty_columns(Table(f"Failure data of {data.id}, per hour", headers, cells, style="wide"), 0)
