"""A function that needs energy to trip fails dangerously with its supply and its wiring, which no figure shows."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.model.function import Function

_EVIDENCE = ("on_loss_of_supply", "line_monitoring")


def energize_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    if function.trip_mode != "energize":
        return
    where, gap = function.at("trip_mode"), None
    if lacking := [name for name in _EVIDENCE if function.lacks(name)]:
        problem = (
            "It needs energy to trip, so a lost supply or a broken wire defeats it. "
            f"It gives no {' and no '.join(f'`{name}`' for name in lacking)}."
        )
        hint = "Say what happens when the supply is lost, and how a fault of the circuit is found:"
        gap = unsupported(function, "trip_mode", where, problem, hint, "\n".join(f"{name}: TBD" for name in lacking))
        if not function.is_specified:
            gap = replace(gap, severity="warning")  # released projects had no keys for this
    evidence = "; ".join(filter(None, (function.on_loss_of_supply, function.line_monitoring)))
    otherwise = "A lost supply or a broken wire would be a dangerous undetected failure."
    yield Claim("Energy is there when it must trip", evidence, function, where, otherwise=otherwise, gap=gap)
