"""Lists across the whole project: functions, traceability, devices, tests and documents."""

from siltrace import display
from siltrace.analysis.coverage import served_by
from siltrace.analysis.subsystem import Subsystem
from siltrace.assessment import Assessment
from siltrace.model.documents import Fmea, ProofTest, Sat, Sheet
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.model.identifiers import natural_order
from siltrace.model.rows import WorksheetRow
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table, percent, scientific
from siltrace.views.layout import titled
from siltrace.views.model_names import model_link
from siltrace.views.pages import common, due_dates
from siltrace.views.standing import status_of


def _named(function: Function) -> Inline:
    pending = [Badge("Specification", "warn")] if function.stage == "specification" else []
    return doc.lines([doc.link(function), *pending])


def _dated(assessment: Assessment, table: Table) -> Table:
    """A table of verdicts is also read alone, as a block or a spreadsheet, so it says the date of their status."""
    if status := status_of(assessment):
        table.headers = [*table.headers, "Status on"]
        table.rows = [[*row, doc.Styled("tag", str(status.as_of))] for row in table.rows]
    return table


def function_table(assessment: Assessment) -> Table:
    rows: list[list[Inline]] = []
    for function, found in assessment.analysis.verifications.items():
        limit = found.limit_value
        rows.append(
            [
                doc.link(function),
                function.title,
                common.verdict_badge(assessment, found),
                doc.Styled("tag", display.target_sil(function.sil)),
                doc.Styled("tag", found.achieved_label),
                found.measure,
                scientific(found.result(), limit),
                scientific(limit, found.result()),
                percent(found.margin, 0.0),
                Badge("Specification", "warn") if function.stage == "specification" else "Design",
            ]
        )
    headers = ["Function", "Title", "Verdict", "Target", "Achieved", "Measure", "Result", "Limit", "Margin", "Stage"]
    return _dated(assessment, Table("Safety functions", headers, rows, style="register"))


def functions(assessment: Assessment) -> list[Block]:
    return [function_table(assessment)]


def _voted(subsystem: Subsystem) -> Inline:
    channels: list[Inline] = [
        ("(", _voted(channel), ")")
        if isinstance(channel, Subsystem)
        else doc.joined([doc.Styled("tag", d.tag) for d in channel], " → ")
        for channel in subsystem.channels
    ]
    return doc.strong(str(subsystem.voting)), " ", doc.joined(channels)


def _safe_state(assessment: Assessment, function: Function) -> Inline:
    words: str = common.live(assessment, function, function.safe_state)
    effects: list[Inline] = [(doc.Styled("tag", tag.text), f": {effect}") for tag, effect in function.effects.items()]
    return doc.lines([*effects, doc.muted(words)]) if effects else words


def sif_list(assessment: Assessment) -> list[Block]:
    rows: list[list[Inline]] = [
        [
            _named(function),
            function.title,
            doc.Styled("tag", display.target_sil(function.sil)),
            *(
                doc.lines([_voted(part) for part in found.subsystems if part.role in roles])
                for roles in (("sensor",), ("logic",), ("interface", "final"))
            ),
            _safe_state(assessment, function),
        ]
        for function, found in assessment.analysis.verifications.items()
    ]
    return [
        Table(
            "SIF list",
            ["Function", "Title", "SIL", "Inputs", "Logic solver", "Outputs", "Safe state"],
            rows,
            style="register",
        )
    ]


def trace_table(assessment: Assessment) -> Table:
    plant = assessment.analysis.plant
    rows: list[list[Inline]] = []
    for function, found in assessment.analysis.verifications.items():
        chain = [doc.links(list(plant.rate_sources(function))) or common.stage_badge(function)]
        for kind in (Sheet, ProofTest, Sat):
            chain.append(doc.links(plant.linked(function, kind)) or common.stage_badge(function))
        hazards = doc.links(plant.linked(function, Hazard)) or Badge("Missing", "bad")
        rows.append([hazards, doc.link(function), *chain, common.verdict_badge(assessment, found)])
    headers = ["Hazard", "Function", "FMEA", "Sheets", "Proof tests", "SATs", "Verdict"]
    return _dated(assessment, Table("Traceability matrix", headers, rows, style="register"))


def traceability(assessment: Assessment) -> list[Block]:
    return [trace_table(assessment)]


def devices(assessment: Assessment) -> list[Block]:
    plant = assessment.analysis.plant
    cited: dict[str, dict[WorksheetRow, Fmea]] = {}
    for fmea, modes in plant.modes.items():
        for mode in modes if fmea.model else ():
            cited.setdefault(mode.tag.key, {})[mode.row] = fmea
        for row in fmea.rows(WorksheetRow):
            for tag in plant.tags_in(row):
                cited.setdefault(tag.key, {})[row] = fmea
    names = {
        key: edge.tag.text
        for function in assessment.analysis.verifications
        for key, edge in plant.devices(function).items()
    }
    names |= {key: parts[0].tag.text for key, parts in plant.parts.items()}
    rows: list[list[Inline]] = []
    for key in sorted(names, key=natural_order):
        part = plant.part(key)
        modes = plant.modes_of_device(key)
        steps: dict[ProofTest, list[int]] = {}
        for step in sorted(
            dict.fromkeys(step for mode in modes for step in plant.steps_for(mode)), key=lambda step: step.number
        ):
            steps.setdefault(step.test, []).append(step.number)
        for function in plant.users(key):
            for test in plant.linked(function, ProofTest):
                if test not in steps and (naming := plant.steps_naming(test, key)):
                    steps[test] = [step.number for step in naming]
        by_fmea: dict[Fmea, list[WorksheetRow]] = {}
        for row, fmea in cited.get(key, {}).items():
            by_fmea.setdefault(fmea, []).append(row)
        rows.append(
            [
                common.device_link(part, names[key]),
                part.row.text("description") if part else "",
                *common.nameplate(plant, key),
                model_link(assessment.analysis, plant.model_name(key)),
                doc.link(part.sheet) if part else "",
                doc.muted(f"Out of scope: {part.row.system}")
                if part and not plant.is_in_scope(part) and not plant.users(key)
                else doc.links(list(dict.fromkeys([*(served_by(plant, part) if part else ()), *plant.users(key)]))),
                doc.lines(
                    [
                        (
                            doc.link(fmea, common.row_anchor(found[0])),
                            f": {display.listed((row.item for row in found), 12)}",
                        )
                        for fmea, found in by_fmea.items()
                    ]
                ),
                doc.lines(
                    [
                        (doc.link(test, f"step-{numbers[0]}"), f": {display.listed(map(str, numbers), 12)}")
                        for test, numbers in steps.items()
                    ]
                ),
            ]
        )
    headers = ["Device tag", "Description", *common.NAMEPLATE, "Model", "Sheet", "Functions", "Failure modes"]
    return [doc.without_empty_columns(Table("Devices", [*headers, "Test steps"], rows, style="register"), 2)]


def schedule(assessment: Assessment) -> list[Block]:
    if dated := due_dates.schedule_sections(assessment):
        return [*dated, *titled("Intervals", _intervals(assessment))]
    return _intervals(assessment)


def _intervals(assessment: Assessment) -> list[Block]:
    analysis = assessment.analysis
    planned: list[tuple[float, list[Inline]]] = []
    for function, found in analysis.verifications.items():
        tests = doc.links(analysis.plant.linked(function, ProofTest)) or common.stage_badge(function)
        work: dict[tuple[str, float], list[str]] = {}
        for group in (group for group in found.groups if group.own_series()):
            for kind, hours in (
                ("Proof test", group.interval_h),
                ("Partial test", group.settings.partial_test_interval),
            ):
                if hours:
                    work.setdefault((kind, hours), []).append(
                        group.name + (" (channels in turn)" if group.spec.staggered else "")
                    )
        for (kind, hours), names in work.items():
            yearly = HOURS_PER_YEAR / hours
            planned.append(
                (
                    hours,
                    [
                        doc.duration(hours),
                        kind,
                        doc.link(function),
                        ", ".join(names),
                        tests,
                        doc.Number(f"{yearly:.3g}", yearly),
                    ],
                )
            )
    rows = [cells for _, cells in sorted(planned, key=lambda item: item[0])]
    return [
        Table(
            "Proof test schedule",
            ["Every", "Kind", "Function", "Subsystems", "Procedure", "Times a year"],
            rows,
            style="register",
        )
    ]


def documents(assessment: Assessment) -> list[Block]:
    rows: list[list[Inline]] = [
        [
            doc.link(entry),
            entry.about.name,
            entry.title,
            entry.number,
            entry.origin.document,
            entry.revision,
            entry.status,
            str(entry.date or ""),
            str(entry.review_due or ""),
        ]
        for entry in assessment.project.entries.values()
    ]
    rows += [[doc.Link(page.file, f"file:{page.file}"), "page", *[""] * 7] for page in assessment.project.pages]
    headers = ["Entry", "Kind", "Title", "Number", "Part of", "Revision", "Status", "Date", "Review due"]
    table = Table("Documents", headers, rows, style="register")
    return [doc.without_empty_columns(table)]
