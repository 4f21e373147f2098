"""An FMEA's design actions, ranked by what each costs in PFDavg."""

from typing import Literal, NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.ways_out import with_dc
from siltrace.model.documents import Fmea
from siltrace.model.fields import is_evidence
from siltrace.model.function import Function
from siltrace.model.rows import ModeRow, WorksheetRow


class Action(NamedTuple):
    kind: Literal["gap", "undetected", "recommendation"]
    subject: str
    text: str
    row: WorksheetRow | None = None
    cost: float | None = None
    """How far PFDavg would fall if the mode were always detected. A gap's cost is unknown, so it ranks first."""


def design_actions(analysis: Analysis, fmea: Fmea) -> list[Action]:
    actions = [
        Action("gap", device.part.tag.text, "Analyse this device, or exclude it with a reason.")
        for device in analysis.coverages[fmea].having("gap")
    ]
    function = next(iter(analysis.plant.linked(fmea, Function)), None)
    costs: dict[object, float | None] = {}

    def cost(row: WorksheetRow) -> float | None:
        if function is None or not isinstance(row, ModeRow) or row.rates is None:
            return None
        # Rows that are alike in all that counts cost the same, and a large FMEDA has many.
        modes = analysis.plant.modes_in(row)
        alike = (row.rates.du, *((mode.tag.key, analysis.inventories[function].revealed(mode)) for mode in modes))
        if alike not in costs:
            verification = analysis.verifications[function]
            before, after = verification.performance.pfd_avg, with_dc(verification, row, 1.0).performance.pfd_avg
            costs[alike] = None if before is None or after is None else max(before - after, 0.0)
        return costs[alike]

    for row in fmea.rows(WorksheetRow):
        advice = row.text("recommendations")
        if isinstance(row, ModeRow) and row.effect == "D" and not row.has_diagnostic:
            reason = row.text("justification")
            text = (
                f"Accepted as undetected: {reason.rstrip('.')}."
                if reason
                else "Add a diagnostic, or justify having none."
            )
            actions.append(Action("undetected", row.item, f"{text} {advice}".strip(), row, cost(row)))
        elif is_evidence(advice):
            actions.append(Action("recommendation", row.item, advice, row, cost(row)))
    return sorted(actions, key=lambda action: (action.kind != "gap", -(action.cost or 0.0)))
