"""A function takes credit only for devices of the systems that the SRS is for."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.model.findings import quoted
from siltrace.model.function import Function


def system_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    plant = analysis.plant
    if not analysis.settings.systems:
        return
    for key in plant.devices(function):
        if part := next((part for part in plant.parts.get(key, ()) if not plant.is_in_scope(part)), None):
            tag, where = part.tag.text, part.row.at("system")
            problem = (
                f"{tag} is in a channel, but belongs to {quoted(part.row.system)}. "
                f"This SRS is for {display.listed(analysis.settings.systems)}."
            )
            hint = "Take it out of the channel, or correct its System cell, or add that system to `systems`."
            gap = unsupported(part.sheet, tag, where, problem, hint, "")
            otherwise = "The channel would not count."
            yield Claim(f"{tag} is part of the safety system", "", part.sheet, where, otherwise=otherwise, gap=gap)
