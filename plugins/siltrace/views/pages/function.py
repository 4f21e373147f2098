"""The top of a function's page: the verdict, the budget, the architecture and the requirements."""

from siltrace import display
from siltrace.analysis.certified import figure_of
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.analysis.confidence import uncertainty_of
from siltrace.analysis.constraints import device_sil, has_group_certificate, lowest_dc
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.topics import topics_of
from siltrace.analysis.verification import Shortfall, Verification
from siltrace.analysis.ways_out import ways_out
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.reliability.methods import Method, method_for
from siltrace.reliability.rates import Rates
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table, Tile, percent, scientific
from siltrace.views.figures.charts import budget_figure
from siltrace.views.figures.trace import trace_figure
from siltrace.views.pages import alerts, common, uncertainty
from siltrace.views.pages.overview import shortfall_words
from siltrace.views.standing import ForIssue, reservation_on, standing_of

_BASES: dict[str, Inline] = {"design": "Design", "missing": Badge("No data", "bad")}


def shortfall_names(shortfalls: list[Shortfall]) -> str:
    return "; ".join(words[0].lower() + words[1:] for words in map(shortfall_words, shortfalls))


def _verdict_words(assessment: Assessment, found: Verification) -> tuple[str, str]:
    """The banner's title, and what explains it."""
    function, target = found.function, display.target_sil(found.function.sil)
    if found.verdict == "fail":
        return f"Fail: does not meet its {target} target", f"Why: {shortfall_names(found.shortfalls)}."
    if found.verdict == "unknown":
        reasons = " ".join(found.doubts) or "A figure that it needs is missing or unreadable; the findings say which."
        return "Unknown: cannot be verified yet", reasons
    if claims := unsupported_claims(assessment.analysis, function):
        title = f"The figures meet {target}, but rest on {display.counted(len(claims), 'claim')} without evidence"
        return title, "They stand first in the table of what this result rests on."
    if errors := common.open_errors(assessment.findings_around(function)):
        title = f"The figures meet {target}, but {display.counted(len(errors), 'error')} must be mended"
        return title, "Until then they may not describe the real plant."
    if common.unread_content(assessment, function):
        return f"The figures meet {target}, but the project holds figures that were not read", "See the findings."
    if reservation := reservation_on(assessment, function):
        return f"Pass by design only: {reservation}", f"The design meets {target}. The plant as it is run may not."
    return f"Pass: meets its {target} target", ""


def verdict(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    title, text = _verdict_words(assessment, found)
    lines: list[Inline] = [text] if text else []
    if standing := standing_of(assessment, [function]):
        lines.append(alerts.status_line(standing))
    lines += uncertainty.banner_lines(found)
    if function.stage == "specification":
        lines.append("Specification stage: its FMEA, sheets and tests may be pending.")
    for tag in function.left_outside.values():
        lines.append((doc.strong(f"{tag.text} is outside this result: "), function.outside[tag]))
    return [doc.Banner(common.verdict_badge(assessment, found).tone, title, doc.lines(lines), _tiles(found))]


def early_warning(assessment: Assessment, function: Function) -> list[Block]:
    """For a page whose figures stand lower down: anything but a clean pass is still seen first."""
    found = assessment.analysis.verifications[function]
    tone = common.verdict_badge(assessment, found).tone
    if tone == "good":
        return []
    return [doc.Banner(tone, _verdict_words(assessment, found)[0], doc.Link("See the verdict", "", "verdict"))]


def _tiles(found: Verification) -> list[Tile]:
    function, performance, limit = found.function, found.performance, found.limit_value
    levels = (found.sil_by_probability, found.sil_by_architecture, found.sil_by_systematic_capability)
    by = ", ".join(
        f"{name}\N{NO-BREAK SPACE}{'?' if level is None else level}"
        for name, level in zip(("probability", "architecture", "SC"), levels, strict=True)
    )
    if found.is_sil_a:
        by = "no architecture or SC is demanded"
    how = (
        f"RRF {display.risk_reduction(performance.rrf)}, method {performance.method}"
        if function.low_demand
        else f"per hour, {function.demand_mode} demand"
    )
    longest = f"longest: {longest_interval(found, found.longest_interval_h)}"
    if function.min_confidence and (figures := uncertainty_of(found)):
        confidence = display.stated_percent(function.min_confidence)
        longest = f"longest at {confidence}: {longest_interval(found, figures.longest_interval_h)}"
    shown_limit = doc.Styled("tag", display.scientific(limit, found.result()))
    return [
        Tile(found.measure, scientific(found.result(), limit), how),
        Tile("Margin", percent(found.margin, 0.0), ("to the limit of ", shown_limit)),
        Tile("Achieved", found.achieved_label, by),
        Tile(
            "Proof test every",
            display.duration(function.proof_test_interval),
            longest,
        ),
        _spurious_tile(found),
    ]


def _spurious_tile(found: Verification) -> Tile:
    rate, tags = found.performance.spurious_trip_rate, found.performance.without_safe_rates
    every = display.years(1 / rate if rate else None)
    provided = ""
    if rate and any(group.voting.to_trip > 1 for group in found.groups):
        provided = ", if one channel's vote to trip is alarmed and repaired"
    if rate is None or not tags:
        return Tile("Spurious trip every", every, display.per_year(rate) + provided)
    bound = f"{display.per_year(rate)} is a lower bound{provided}: no safe rate for {display.listed(tags, 2)}"
    return Tile("Spurious trip every", f"≤ {every}" if rate else every, bound)


def longest_interval(found: Verification, hours: float | None) -> str:
    if hours is None:
        return "none is enough" if found.missed else display.UNKNOWN
    if hours >= found.longest_certified_interval_h:
        return f"{display.duration(hours)}, as far as a certified PFDavg holds"
    return f"{display.duration(hours)} or more" if hours >= found.search_limit_h else display.longest(hours)


def ways_out_section(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    if found.verdict != "fail":
        return []
    rows: list[list[Inline]] = [
        [
            way.description,
            scientific(way.after.result(), found.limit_value),
            Badge("Enough", "good") if way.is_enough else f"Not enough: {shortfall_names(way.after.shortfalls)}",
        ]
        for way in ways_out(found)
    ]
    heading = doc.Heading("Ways out", "ways-out")
    if not rows:
        return [
            heading,
            doc.Paragraph("No other interval, added channel or better DC on one mode would help. See the findings."),
        ]
    caveat = "Each row was verified by calculating the whole function again. Whether it can be built is your judgement."
    return [heading, Table("Ways out", ["Change", f"{found.measure} then", "Result"], rows), doc.note(caveat)]


def budget(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    parts, limit, designed = found.parts, found.limit, found.performance.as_designed
    total, edge = None if None in parts else sum(filter(None, parts)) + found.under_test, limit.value if limit else None
    shown_limit = scientific(edge, found.result())
    design = found.with_subsystems(designed.subsystems) if designed else None
    on_design_rates = {row.name: row.part for row in design.budget} if design else {}
    rows: list[list[Inline]] = [
        [
            row.name,
            row.voting,
            scientific(row.part),
            percent(row.part / total if row.part is not None and total else None),
            scientific(on_design_rates.get(row.name)) if design else "",
        ]
        for row in found.budget
    ]
    footer: list[list[Inline]] = [
        [
            "Total",
            "",
            scientific(found.result(), edge),
            percent(1.0 if total else None),
            scientific(design.result(), edge) if design else "",
        ],
        [f"Limit: {limit.source}" if limit else "Limit", "", shown_limit, "", shown_limit],
        ["Margin", "", percent(found.margin, 0.0), "", percent(design.margin, 0.0) if design else ""],
    ]
    headers = ["Subsystem", "Voting", found.measure, "Share", "On the design rates"]
    figure = [budget_figure(found, edge)] if total and edge else []
    table = doc.without_empty_columns(Table(f"{found.measure} budget", headers, rows, footer), 4)
    method = found.performance.method if function.low_demand else None
    return [*figure, table, *map(doc.note, method_changes(found, method).values() if method else ())]


def method_changes(found: Verification, method: Method) -> dict[str, str]:
    """By subsystem."""
    choices = {part.name: method_for(part.model, method) for part in found.subsystems if part.model}
    return {name: f"{name}: {reason}, so {used} was used." for name, (used, reason) in choices.items() if reason}


def _route(subsystem: Subsystem, sil_1h: int | None) -> Inline:
    route = subsystem.spec.route
    if route == "1H":
        return route
    name = route
    if route == "certified":
        name = "Certificate's claim" if has_group_certificate(subsystem) else "Each device's certificate"
    return doc.lines([name, doc.muted(f"1H would give {display.sil(sil_1h)}")])


def architecture(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    rows: list[list[Inline]] = []
    for subsystem, limits, capability in zip(found.subsystems, found.architectures, found.capabilities, strict=True):
        # SFF is judged for each device, so show the one that decides.
        weakest = min(subsystem.devices, key=lambda d: (device_sil(d) or 0, d.sff or 0), default=None)
        if subsystem.route == "certified" and limits.limiting:
            weakest = limits.limiting
        least_dc = subsystem.spec.min_dc
        short = [item.rule.replace("-", " ") for item in found.shortfalls if item.subsystem == subsystem.name]
        met: Inline = doc.met(None if limits.sil is None else True)
        if found.is_sil_a:
            met = doc.muted("Not demanded")
        elif limits.sil is not None and capability.unknown:
            met = Badge("Met but for SC", "warn")
        elif limits.sil is not None and unsupported_claims(assessment.analysis, function):
            met = Badge("Met, as claimed", "warn")
        rows.append(
            [
                subsystem.name,
                (weakest.type or "B (assumed)") if weakest else display.UNKNOWN,
                percent(weakest.sff if weakest else None),
                doc.whole(limits.hft),
                _route(subsystem, limits.sil_1h),
                doc.Styled("tag", display.sil(limits.sil)),
                percent(lowest_dc(subsystem), least_dc),
                doc.Number(display.stated_percent(least_dc), least_dc, "percent") if least_dc is not None else "",
                "not stated" if capability.unknown else str(capability.sc or "prior use"),
                doc.lines([Badge(name.capitalize(), "bad") for name in short]) or met,
            ]
        )
    headers = [
        "Subsystem",
        "Type",
        "SFF",
        "HFT",
        "Route",
        "Allows",
        "DC",
        "Least DC",
        "SC",
        f"For {display.target_sil(function.sil)}",
    ]
    several = any(len(channel) > 1 for subsystem in found.subsystems for channel in subsystem.series())
    notes = (
        [doc.note("Type and SFF are of the weakest device in the subsystem; DC is of its weakest channel.")]
        if several
        else []
    )
    if any(device.dd_lost_to_sff for subsystem in found.subsystems for device in subsystem.devices):
        notes.append(doc.note("At HFT 0 in this demand mode, faults that do not trip in time count as undetected."))
    return [doc.without_empty_columns(Table("Architecture", headers, rows)), *notes]


def rates(assessment: Assessment, function: Function) -> list[Block]:
    plant = assessment.analysis.plant
    rows: list[list[Inline]] = []
    for group in assessment.analysis.verifications[function].groups:
        name: Inline = group.name
        for device in (device for channel in group.own_series() for device in channel):
            row = next(iter(device.modes), None)
            source = _BASES.get(device.basis, Badge("Unreadable", "bad"))
            if row:
                source = doc.link(plant.modes_in(row)[0].fmea, common.row_anchor(row))
            elif device.basis == "data" and device.record:
                source = doc.link(device.record.entry)
            rows.append(
                [
                    name,
                    common.device_link(device.part, device.tag),
                    source,
                    *rate_cells(device.rates, device.knows_safe_rate),
                ]
            )
            name = ""
        if any(len(channel) > 1 for channel in group.own_series()) and not group.with_figures:
            rows.append([name, doc.strong("One channel"), "Sum", *rate_cells(group.rates, group.knows_safe_rates)])
        design = group.spec.design
        if design and not all(device.basis == "design" for device in group.devices):
            cells = rate_cells(design.rates, design.knows_safe_rate)
            rows.append(
                [
                    name,
                    doc.strong("Design, one channel"),
                    "SRS",
                    *cells[:4],
                    cells[4] if design.knows_safe_rate else "",
                    cells[5],
                ]
            )
    headers = ["Subsystem", "Device", "From", "λSD", "λSU", "λDD", "λDU", "SFF", "DC"]
    notes = ["Rates are per hour.", *_certified_figures(assessment.analysis.verifications[function])]
    return [Table("Failure rates", headers, rows), doc.note(" ".join(notes))]


def _certified_figures(found: Verification) -> list[str]:
    """A sentence for each device that has a vendor's result in place of rates."""
    sentences = []
    for group in found.groups:
        for device in group.own_devices:
            if (figure := figure_of(device)) is None:
                continue
            results = []
            if figure.pfd_avg is not None:
                results.append(
                    f"PFDavg {display.scientific(figure.pfd_avg)} at {display.duration(figure.at_interval_h)}"
                )
            if figure.pfh is not None:
                results.append(f"PFH {display.scientific(figure.pfh)}")
            sentences.append(f"{device.tag} has no rates: its vendor gives {' and '.join(results)}.")
    return sentences


def rate_cells(split: Rates | None, knows_safe: bool = True) -> list[Inline]:
    safe = (split.sd, split.su) if split and knows_safe else (None, None)
    dangerous = (split.dd, split.du) if split else (None, None)
    return [
        *map(scientific, (*safe, *dangerous)),
        percent(split.sff if split else None),
        percent(split.dc if split else None),
    ]


def trace(assessment: Assessment, function: Function) -> list[Block]:
    return [trace_figure(assessment.analysis.plant, function)]


def topics(assessment: Assessment, function: Function) -> list[Block]:
    has_lopa = bool(assessment.analysis.verifications[function].scenarios)
    rows: list[list[Inline]] = [
        [
            topic.label,
            Badge(topic.status.title(), "warn" if topic.status == "lacking" else "good"),
            topic.where or doc.muted(f"Add requirements.{topic.name}"),
        ]
        for topic in topics_of(function, has_lopa=has_lopa)
    ]
    table = Table("SRS topics", ["Topic", "Status", "Where"], rows)
    return [
        doc.without_column(table, "Where") if isinstance(assessment, ForIssue) else table,
        doc.note("This shows that something is written, not that it is adequate."),
    ]
