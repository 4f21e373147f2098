"""A verdict does not rest on a guess at whether something acts before or after the function."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.demands import demand_rate, demands_on, is_low_demand
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import CreditedLayer, Lopa, without_credits
from siltrace.model.findings import Finding, quoted
from siltrace.model.hazard import Hazard, Modifier
from siltrace.model.lopa_rows import LopaTable
from siltrace.rules.checks.slips import DOUBTFUL_VALUE


def _ask_for_order(hazard: Hazard, layer: CreditedLayer, because: str) -> Finding:
    """A layer entry is mended in one place, however often it is credited."""
    named = layer.entry or layer.function
    subject = named.id if named else layer.name
    problem = f"The layer {quoted(subject)} does not say when it acts. {because}"
    hint = "Write `before` or `after`, in the column Acts or with this key on the layer:"
    owner = layer.entry or hazard
    return DOUBTFUL_VALUE.finding(owner.id, subject, layer.protection.where, problem, hint, paste="acts: TBD")


def _ask_for_type(hazard: Hazard, modifier: Modifier, because: str) -> Finding:
    problem = f"The modifier {quoted(modifier.name)} has no type. {because}"
    hint = (
        "Write `enabling` if there is no demand without it, or `conditional` if it only reduces the harm. "
        "Use the column Modifier type, or this key:"
    )
    return DOUBTFUL_VALUE.finding(hazard.id, modifier.name, modifier.where, problem, hint, paste="type: TBD")


@DOUBTFUL_VALUE.check
def order_in_low_demand(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A layer spares the function its demands only if it acts first."""
    for function in focus.verifications:
        demands = demands_on(analysis, function)
        if not function.low_demand or not function.knows("demand_mode") or not is_low_demand(demand_rate(demands)):
            continue
        cautious = demand_rate(demands, cautious=True)
        if is_low_demand(cautious):
            continue
        because = (
            f"It is taken to act before {function.id}. If such layers act after it, the demand rate is "
            f"{display.per_year(cautious)}, which is not low demand."
        )
        for demand in demands:
            for layer in demand.unordered:
                yield _ask_for_order(demand.hazard, layer, because)


def _in_doubt(lopa: Lopa) -> Iterator[CreditedLayer | Modifier]:
    """What lowers the required PFH, though nothing says that it acts after the function."""
    for path in lopa.paths:
        if not path.cause.is_own_failure:
            yield from (layer for layer in path.layers if layer.acts is None and layer.earns_credit)
            yield from (one for one in path.cause.modifiers if one.type is None and one.probability != 1)


@DOUBTFUL_VALUE.check
def order_in_high_demand(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Only what acts after the function lowers the PFH that it needs."""
    for lopa in focus.lopas():
        if lopa.function is None or not lopa.high_demand or not (doubted := list(_in_doubt(lopa))):
            continue
        verification = analysis.verifications[lopa.function]
        cautious = without_credits(lopa, [one if isinstance(one, Modifier) else one.credit for one in doubted])
        if verification.verdict != "pass" or replace(verification, scenarios=(cautious,)).verdict == "pass":
            continue
        because = (
            f"It is taken to act after {lopa.function.id}. Without such credits, {quoted(lopa.scenario.name)} needs "
            f"{display.target_sil(cautious.need.sil)} (PFH {display.scientific(cautious.need.pfh)}), "
            "and the function does not pass."
        )
        for one in doubted:
            if isinstance(one, Modifier):
                yield _ask_for_type(lopa.hazard, one, because)
            else:
                yield _ask_for_order(lopa.hazard, one, because)


@DOUBTFUL_VALUE.check
def unread_orders(analysis: Analysis) -> Iterator[Finding]:
    """A column headed Acts may be the author's own, or may give the order in words that are not understood."""
    hint = "Write `before` or `after` in its cells. If it means something else, map it to `ignore` under `columns`."
    for hazard in analysis.scenarios:
        for table in hazard.content.tables:
            for position in table.unread_orders if isinstance(table, LopaTable) else ():
                header = table.headers[position]
                problem = f"The column {quoted(header)} does not hold `before` and `after`, so it does not count."
                yield DOUBTFUL_VALUE.finding(hazard.id, header, table.place(table.where.line, position), problem, hint)
