"""The safety requirements specification, for the integrator."""

from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.model.srs import Srs
from siltrace.views import document as doc
from siltrace.views.document import Block
from siltrace.views.issued import pages
from siltrace.views.issued.assembly import Assembly
from siltrace.views.issued.data_sheet import data_sheet, general_pairs
from siltrace.views.issued.text import text_blocks
from siltrace.views.pages import registers
from siltrace.views.rendering import full_title
from siltrace.views.trips.matrix_page import cause_and_effect


def _scope(assessment: Assessment, srs: Srs) -> list[Block]:
    systems = f" of {', '.join(srs.systems)}" if srs.systems else ""
    sentence = (
        f"This specification gives the requirements for the safety functions{systems}. "
        "The calculations, their data and whatever is still open are in the verification report."
    )
    own = pages.own_facts(srs)
    return [
        *pages.opening(assessment, srs),
        doc.Paragraph(sentence),
        *([doc.Facts(own)] if own else []),
        *text_blocks(assessment, srs),
    ]


def srs_blocks(assessment: Assessment, srs: Srs) -> list[Block]:
    parts = Assembly()
    parts.add(srs, "Scope", _scope(assessment, srs), page="portrait")
    if general := general_pairs(assessment):
        rule = doc.Paragraph("These hold for every function, unless its data sheet says otherwise.")
        parts.add("general-requirements", "General requirements", [rule, doc.Facts(general)])
    if functions := assessment.project.of(Function):
        parts.add("sif-list", "SIF list", registers.sif_list(assessment), page="landscape")
        parts.add("cause-and-effect", "Cause and effect", cause_and_effect(assessment), page="landscape")
        parts.add("data-sheets", "Data sheets", [], page="portrait")
    for position, function in enumerate(functions):
        sheet = data_sheet(assessment, function, has_general=bool(general))
        parts.add(function, full_title(function), sheet, 2, "portrait" if position else "")
    return parts.blocks()
