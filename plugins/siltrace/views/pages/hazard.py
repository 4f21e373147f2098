"""Hazards and layers: the LOPA worksheet, event trees, the risk matrix, and their registers."""

from functools import lru_cache

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.gathering import claims_of_scenario
from siltrace.analysis.coincidence import shared_devices
from siltrace.analysis.lopa import CreditedLayer, Lopa, Path, lowers_pfh
from siltrace.analysis.performance import Performance
from siltrace.assessment import Assessment
from siltrace.model.hazard import Hazard, Layer, Modifier, Protection, Scenario
from siltrace.model.lopa_rows import LopaTable
from siltrace.model.quantities import normalised
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds
from siltrace.reliability.lopa import orders_of_reduction
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table, Tile, scientific
from siltrace.views.figures.bow_tie import bow_tie_figure
from siltrace.views.figures.trees import event_tree_figure
from siltrace.views.pages import common


def _yearly(rate: float | None, limit: float | None = None) -> doc.Number:
    return scientific(None if rate is None else rate * HOURS_PER_YEAR, limit and limit * HOURS_PER_YEAR)


def required_sil(lopa: Lopa) -> str:
    if lopa.need.sil != 0:
        return display.sil(lopa.need.sil)
    return "No function needed" if lopa.need.pfd is not None and not exceeds(1.0, lopa.need.pfd) else "SIL a"


def is_tolerable(lopa: Lopa) -> bool | None:
    return None if lopa.residual is None or lopa.tolerable is None else not exceeds(lopa.residual, lopa.tolerable)


def _reservation(assessment: Assessment, lopa: Lopa) -> str:
    """Why tolerable figures must not read as green; empty if nothing stands against them."""
    analysis = assessment.analysis
    if not all(claim.is_supported for claim in claims_of_scenario(analysis, lopa)):
        return "claims lack evidence"
    layers = [layer for path in lopa.paths for layer in path.layers]
    entries = [lopa.hazard, *(layer.entry for layer in layers if layer.entry)]
    if any(common.open_errors(assessment.findings_on(entry)) for entry in entries):
        return "errors are open"
    for function in (lopa.function, *(layer.function for layer in layers)):
        if function and common.verdict_badge(assessment, analysis.verifications[function]).tone != "good":
            return f"{function.id} has no clear pass"
    if any(table.skipped for table in lopa.hazard.content.tables if isinstance(table, LopaTable)):
        return "rows of the worksheet are skipped"
    return ""


def _register_badge(assessment: Assessment, lopa: Lopa) -> Badge:
    tolerable = is_tolerable(lopa)
    if tolerable and (reservation := _reservation(assessment, lopa)):
        return Badge(f"Tolerable, but {reservation}", "warn")
    return doc.met(tolerable, "Tolerable", "Not tolerable")


def _without_scenarios(hazard: Hazard) -> Inline:
    if hazard.lopa_reference:
        return doc.muted(f"LOPA kept elsewhere: {hazard.lopa_reference}")
    return Badge("No LOPA", "warn")


@lru_cache(maxsize=4)
def _numbers(hazard: Hazard) -> dict[Scenario, int]:
    return {scenario: number for number, scenario in enumerate(hazard.scenarios, 1)}


def _anchor(lopa: Lopa) -> str:
    return f"scenario-{_numbers(lopa.hazard)[lopa.scenario]}"


def _order(layer: CreditedLayer, lopa: Lopa) -> str:
    if lopa.function is None:
        return ""
    return f"acts {layer.acts} the function" if layer.acts else "order not stated"


def _credit_line(name: Inline, figure: Inline, detail: str, *, is_counted: bool) -> Inline:
    shown = doc.strong(figure) if is_counted else (figure, ", ", doc.strong("not counted"))
    return (name, ": ", shown, doc.muted(f" ({detail})") if detail else "")


def _layer(layer: CreditedLayer, path: Path, lopa: Lopa) -> Inline:
    named, protection = layer.entry or layer.function, layer.protection
    is_computed = layer.function and protection.lacks("pfd") and protection.lacks("credits")
    about = [protection.type, "computed" if is_computed else "", *(tag.text for tag in protection.devices)]
    about.append(_order(layer, lopa))
    if protection.time_available is not None:
        about.append(f"{display.duration(protection.time_available)} to act, {protection.location or 'field'}")
    if protection.responder:
        about.append(f"answered by {protection.responder}")
    if protection.independent_of_bpcs:
        about.append("independent of the BPCS")
    about.append(layer.credit.justification)
    detail = ", ".join(filter(None, about))
    name: Inline = (doc.link(named), f" {layer.name}") if named else layer.name
    is_counted = not lopa.high_demand or lowers_pfh(path.cause, layer)
    return _credit_line(name, doc.Styled("tag", display.scientific(layer.pfd)), detail, is_counted=is_counted)


def _modifier(modifier: Modifier, path: Path, lopa: Lopa) -> Inline:
    detail = ", ".join(filter(None, (modifier.type, modifier.justification)))
    probability = display.UNKNOWN if modifier.probability is None else f"{modifier.probability:g}"
    is_counted = not lopa.high_demand or lowers_pfh(path.cause, modifier)
    return _credit_line(modifier.name, probability, detail, is_counted=is_counted)


def _shared(performances: list[Performance]) -> str:
    """The devices that several of the functions have; empty if there is none."""
    tags = sorted({tag for own in shared_devices(performances) for tag in own})
    return display.listed(tags) if tags else ""


def _factor_line(whom: str, performances: list[Performance], factor: float) -> Inline:
    shared = _shared(performances)
    why = f"sharing {shared}" if shared else "tested together"
    figure = f"{factor:.3g}" if factor < 100 else f"{factor:,.0f}"
    return (f"{whom}, {why}: ", doc.strong(f"× {figure}"))


def _coincidence(path: Path, lopa: Lopa) -> list[Inline]:
    """Functions that are tested together, or share a device, are likelier to be down together."""
    counted = [layer for layer in path.layers if not lopa.high_demand or lowers_pfh(path.cause, layer)]
    credited = [layer.performance for layer in counted if layer.performance]
    lines: list[Inline] = []
    if not lopa.high_demand and exceeds(path.among_layers, 1):
        lines.append(_factor_line("These functions", credited, path.among_layers))
    if lopa.function and lopa.performance and exceeds(path.with_function, 1):
        lines.append(_factor_line(f"With {lopa.function.id}", [lopa.performance, *credited], path.with_function))
    return lines


def _path_cells(path: Path, lopa: Lopa) -> list[Inline]:
    cause = path.cause
    about = ", ".join(
        filter(
            None,
            [cause.type, cause.likelihood and f"likelihood {cause.likelihood}", *(tag.text for tag in cause.devices)],
        )
    )
    return [
        (cause.name, doc.muted(f" ({about})") if about else ""),
        "" if lopa.high_demand and path.cause.is_own_failure else _yearly(path.frequency),
        doc.lines([*(_layer(layer, path, lopa) for layer in path.layers), *_coincidence(path, lopa)])
        or doc.muted("None"),
        doc.lines([_modifier(modifier, path, lopa) for modifier in cause.modifiers]),
        scientific(path.harm) if lopa.high_demand else _yearly(path.mitigated),
    ]


def _scenario(assessment: Assessment, lopa: Lopa) -> list[Block]:
    scenario, need, function, tolerable = lopa.scenario, lopa.need, lopa.function, is_tolerable(lopa)
    measure, required = ("PFH", need.pfh) if lopa.high_demand else ("PFDavg", need.pfd)
    achieved = assessment.analysis.verifications[function].result() if function else None
    rrf = f", RRF {display.risk_reduction(1 / need.pfd)}" if need.pfd and need.pfd < 1 else ""
    tiles = [
        Tile(
            "Tolerable", display.per_year(lopa.tolerable), f"severity {scenario.severity}" if scenario.severity else ""
        ),
        Tile(
            "Required",
            required_sil(lopa),
            f"{measure} {display.scientific(required, achieved)}{rrf}" if (required or 0) < 1 else "",
        ),
        *([Tile(f"Computed {measure}", scientific(achieved, required), doc.link(function))] if function else []),
        Tile("Residual risk", display.per_year(lopa.residual, lopa.tolerable), "with the function" if function else ""),
    ]
    badge = doc.met(tolerable, "The residual risk is tolerable", "The residual risk is not tolerable")
    if tolerable and (reservation := _reservation(assessment, lopa)):
        badge = Badge(f"Tolerable on these figures, but {reservation}", "warn")
    headers = [
        "Cause",
        "Frequency (/yr)",
        "Layers, with their PFD",
        "Modifiers",
        "Probability of harm" if lopa.high_demand else "Mitigated (/yr)",
    ]
    footer: list[list[Inline]] = (
        [] if lopa.high_demand else [["Without the function", "", "", "", _yearly(lopa.mitigated)]]
    )
    table = Table(f"LOPA of {scenario.name}", headers, [_path_cells(path, lopa) for path in lopa.paths], footer)
    if lopa.high_demand:
        how = "Required PFH = tolerable frequency per hour ÷ the highest probability of harm."
        if not all(path.cause.is_own_failure for path in lopa.paths):
            how += (
                " A hidden fault waits for the next demand, so a cause's frequency, its enabling conditions and the"
                " layers that act before the function are not counted."
            )
    elif lopa.by_matrix:
        how = (
            "Risk matrix: SIL = orders of magnitude between likelihood and tolerable frequency − credits, "
            "for the worst cause."
        )
    else:
        how = "Required PFDavg = tolerable frequency ÷ the sum of the mitigated frequencies."
    if not lopa.high_demand and any(exceeds(path.with_function, 1) for path in lopa.paths):
        how += " Each frequency is first raised by its factor for being down together with the function."
    if any(path.by_sharing > 1 for path in lopa.paths):
        how += f" The factor for shared devices tightens the required {measure}, but does not raise the SIL."
    return [
        doc.Heading(scenario.name, _anchor(lopa), 3),
        doc.Banner(
            badge.tone, badge.text, f"Consequence: {scenario.consequence}" if scenario.consequence else "", tiles
        ),
        *([bow_tie_figure(lopa, achieved, f"bow-tie-{_anchor(lopa)}")] if lopa.paths else []),
        doc.without_empty_columns(table),
        doc.note(how),
    ]


def lopa_section(assessment: Assessment, hazard: Hazard) -> list[Block]:
    blocks = [block for lopa in assessment.analysis.scenarios[hazard] for block in _scenario(assessment, lopa)]
    if blocks:
        return blocks
    if hazard.lopa_reference:
        text = f"The LOPA is kept elsewhere: {hazard.lopa_reference}. No target is checked against it."
        return [doc.Paragraph(text)]
    return [doc.Paragraph("No scenario is recorded here and no study is named, so nothing supports a target SIL.")]


def event_trees(assessment: Assessment, hazard: Hazard) -> list[Block]:
    blocks: list[Block] = []
    for number, sequence in enumerate(assessment.analysis.event_trees[hazard], 1):
        name = f"event-tree-{number}"
        cells: list[list[Inline]] = [
            [
                (branch.barrier.name, *((" ", doc.link(branch.function)) if branch.function else ())),
                scientific(branch.probability),
                _yearly(branch.stopped),
            ]
            for branch in sequence.branches
        ]
        footer: list[list[Inline]] = [
            [f"Outcome: {sequence.tree.outcome or 'harm'} (/yr)", "", _yearly(sequence.outcome)]
        ]
        table = Table(sequence.tree.name, ["Barrier", "Probability of going on", "Ends here (/yr)"], cells, footer)
        blocks += [doc.Heading(sequence.tree.name, name, 3), event_tree_figure(sequence, name), table]
        functions = [branch.function for branch in sequence.branches if branch.function]
        if shared := _shared([assessment.analysis.verifications[function].performance for function in functions]):
            note = f"The functions share {shared}. Each probability holds given that those before it have failed."
            blocks.append(doc.note(note))
    return blocks


def risk_matrix(assessment: Assessment) -> list[Block]:
    criteria = assessment.project.settings.risk_criteria
    if criteria is None or not criteria.severity:
        return [doc.Paragraph("The SRS entry has no risk criteria, so there is no risk matrix.")]
    severities = sorted(criteria.severity.items(), key=lambda item: -item[1])
    headers = [f"Severity {name}: {display.per_year(tolerable)}" for name, tolerable in severities]
    if not criteria.likelihood:
        return [doc.Bullets(headers)]
    placed: dict[tuple[str, str], dict[Hazard, Lopa]] = {}
    for lopa in assessment.analysis.lopas():
        for path in lopa.paths:
            placed.setdefault((normalised(path.cause.likelihood), normalised(lopa.scenario.severity)), {})[
                lopa.hazard
            ] = lopa
    cells: list[list[Inline]] = []
    for likelihood, frequency in sorted(criteria.likelihood.items(), key=lambda item: -item[1]):
        row: list[Inline] = [f"{likelihood}: {display.per_year(frequency)}"]
        for severity, tolerable in severities:
            orders = orders_of_reduction(frequency, tolerable)
            here = [doc.link(hazard, _anchor(lopa)) for hazard, lopa in placed.get((likelihood, severity), {}).items()]
            row.append(
                doc.lines([Badge(str(orders), "good" if not orders else "warn" if orders < 4 else "bad"), *here])
            )
        cells.append(row)
    explanation = (
        "Each cell gives the orders of magnitude of risk reduction that are needed. Less the layers' credits, "
        "that is the SIL."
    )
    return [Table("Risk matrix", ["Likelihood", *headers], cells, style="matrix"), doc.note(explanation)]


def hazard_register(assessment: Assessment) -> list[Block]:
    cells: list[list[Inline]] = []
    for hazard, scenarios in assessment.analysis.scenarios.items():
        cells += [
            [
                doc.link(hazard, _anchor(lopa)),
                lopa.scenario.name,
                _yearly(lopa.tolerable),
                required_sil(lopa),
                doc.link(lopa.function) if lopa.function else "",
                _yearly(lopa.residual, lopa.tolerable),
                _register_badge(assessment, lopa),
            ]
            for lopa in scenarios
        ] or [
            [
                doc.link(hazard),
                hazard.title,
                "",
                "",
                common.field(assessment, hazard, "functions"),
                "",
                _without_scenarios(hazard),
            ]
        ]
    headers = ["Hazard", "Scenario", "Tolerable (/yr)", "Required", "Function", "Residual (/yr)", "On the figures"]
    return [Table("Hazards", headers, cells, style="register")]


def _credits(analysis: Analysis) -> dict[object, list[tuple[CreditedLayer, Inline]]]:
    uses: dict[object, list[tuple[CreditedLayer, Inline]]] = {layer: [] for layer in analysis.project.of(Layer)}
    for lopa in analysis.lopas():
        for path in lopa.paths:
            for layer in path.layers:
                place = (doc.link(lopa.hazard, _anchor(lopa)), f" {lopa.scenario.name}: {path.cause.name}")
                uses.setdefault(
                    (layer.function, layer.pfd)
                    if layer.function
                    else layer.entry
                    or (lopa.hazard, layer.name, layer.pfd, *(tag.key for tag in layer.protection.devices)),
                    [],
                ).append((layer, place))
    return uses


def credited_in(assessment: Assessment, layer: Layer) -> list[Block]:
    places = [place for _, place in assessment.analysis.remembered(_credits)[layer]]
    return [doc.Bullets(places) if places else doc.Paragraph("No scenario credits this layer.")]


def layer_register(assessment: Assessment) -> list[Block]:
    cells: list[list[Inline]] = []
    for owner, uses in assessment.analysis.remembered(_credits).items():
        if isinstance(owner, Layer):
            protection: Protection = owner
            name: Inline = (doc.link(owner), f" {owner.title}")
            pfd = owner.claimed_pfd
        else:
            first = uses[0][0]
            protection, pfd = first.protection, first.pfd
            name = (doc.link(first.function), f" {first.name}") if first.function else ("", first.name)
        kind = protection.type or ("sif" if uses and uses[0][0].function else "")
        devices = doc.tags([tag.text for tag in protection.devices])
        cells.append(
            [name, kind, scientific(pfd), devices, doc.lines([place for _, place in uses]) or doc.muted("Nowhere")]
        )
    return [Table("Protection layers", ["Layer", "Type", "PFD", "Devices", "Credited in"], cells, style="register")]
