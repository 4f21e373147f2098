"""The LOPA report: each hazard's scenarios, and the layers that they credit."""

from siltrace.assessment import Assessment
from siltrace.model.hazard import Hazard, Layer
from siltrace.views.document import Block
from siltrace.views.issued import pages
from siltrace.views.issued.assembly import Assembly
from siltrace.views.layout import titled
from siltrace.views.pages import hazard
from siltrace.views.rendering import full_title


def lopa_blocks(assessment: Assessment) -> list[Block]:
    project = assessment.project
    criteria = hazard.risk_matrix(assessment) if project.settings.risk_criteria else []
    parts = Assembly()
    summary = [*hazard.hazard_register(assessment), *titled("Risk matrix", criteria)]
    parts.add("hazards", "Summary", summary, page="landscape")
    parts.add("scenarios", "Hazards", [], page="landscape")
    for position, entry in enumerate(project.of(Hazard)):
        blocks = [*pages.page_blocks(assessment, entry), *pages.own_control(assessment, entry)]
        parts.add(entry, full_title(entry), blocks, 2, "landscape" if position else "")
    if project.of(Layer) or any(path.layers for lopa in assessment.analysis.lopas() for path in lopa.paths):
        parts.add("layers", "Protection layers", hazard.layer_register(assessment), page="landscape")
    for layer in project.of(Layer):
        parts.add(layer, full_title(layer), pages.page_blocks(assessment, layer), 2)
    return parts.blocks()
