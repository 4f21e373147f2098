"""A service factor: the judgement that a device fails more, or less, often than its data say."""

from collections.abc import Iterator
from functools import partial

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.service_factors import as_in_its_source, factor_of
from siltrace.analysis.verification import Verification
from siltrace.model.documents import Sheet
from siltrace.model.function import Function
from siltrace.model.rows import BomRow


def _without_factor(keys: set[str], verification: Verification) -> Verification:
    return verification.with_devices(lambda _, device: as_in_its_source(device) if device.key in keys else device)


def service_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """One for each BOM row. A factor above 1 is no credit and needs no evidence, but the result rests on it too."""
    parts: dict[BomRow, tuple[Sheet, float]] = {}
    for subsystem in analysis.verifications[function].subsystems:
        for device in subsystem.devices:
            if factor_of(device) != 1 and (part := analysis.plant.stating_service(device.key)):
                parts.setdefault(part.row, (part.sheet, factor_of(device)))
    for row, (sheet, factor) in parts.items():
        tags, where = ", ".join(tag.text for tag in row.tags), row.at("service_factor")
        evidence, gap = row.justification, None
        if factor > 1:
            evidence = evidence or "None is needed: it raises the failure rates"
        elif not evidence:
            problem = f"A service factor of {factor:g} lowers the failure rates of {tags}, and nothing says why."
            hint = "Name the records that show it in this row's Justification cell, or clear the factor."
            gap = unsupported(sheet, tags, where, problem, hint, "| Justification |\n|---|\n| TBD |")
        without = partial(_without_factor, {tag.key for tag in row.tags})
        yield Claim(f"A service factor of {factor:g} for {tags}", evidence, sheet, where, without, gap=gap)
