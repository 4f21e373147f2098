"""Each dangerous failure mode is detected or justified, and tested."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import in_common
from siltrace.analysis.focus import Focus
from siltrace.analysis.plant import Mode, Plant
from siltrace.analysis.timing import is_slower_than_repair
from siltrace.model.documents import Fmea, ProofTest
from siltrace.model.fields import is_evidence
from siltrace.model.findings import Finding, quoted
from siltrace.model.rows import ModeRow
from siltrace.model.tags import bare
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

UNDETECTED_MODE = rule(
    "undetected-mode",
    family="FMEA",
    decides_verdict=True,
    when="A dangerous mode has no detection and no justification, or claims a DC from a test, a person, or a "
    "diagnostic that runs less often than the MTTR.",
    why="Undetected dangerous failures make up nearly all of PFDavg.",
    remedy="Add a diagnostic, or set the DC to 0% and fill in Justification.",
)

UNTESTED_MODE = rule(
    "untested-mode",
    family="FMEA",
    decides_verdict=True,
    when="A mode with λDU above 0 has no proof test step, and is not listed as `untested`.",
    why="It would stay hidden until a demand.",
    remedy="Add a step, or list it under `untested` with a reason.",
)


@UNDETECTED_MODE.check
def undetected_modes(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Dangerous undetected is a last resort, and needs a reason (FMEA standard, 1.3)."""
    for fmea in focus.of(Fmea):
        for row in fmea.rows(ModeRow):
            if row.effect != "D" or not row.unread.isdisjoint(("detection", "justification")):
                continue
            if row.has_diagnostic:
                yield from _detected_in_name_only(fmea, row)
                continue
            if row.claimed_dc:
                problem = (
                    f"{row.item} ({row.name}) claims a DC of {display.stated_percent(row.claimed_dc)}, but "
                    f"{quoted(row.text('detection'))} is not taken for a diagnostic, so it is counted as 0%."
                )
                hint = (
                    "Name the diagnostic, and declare it under `diagnostics` in the SRS entry. "
                    "Or set the DC to 0% and give a Justification."
                )
            elif not is_evidence(row.text("justification")):
                problem = f"{row.item} ({row.name}) is dangerous, and has no automatic detection and no justification."
                hint = "Add a diagnostic, or say in a Justification column why none is practical."
            else:
                continue
            yield UNDETECTED_MODE.finding(fmea.id, row.item, row.at("detection"), problem, hint)


def _detected_in_name_only(fmea: Fmea, row: ModeRow) -> Iterator[Finding]:
    """Undeclared words with a DC of 0 may be `None` in another language, so they do not replace a justification."""
    if row.diagnostic or row.claimed_dc != 0 or row.unread or is_evidence(row.text("justification")):
        return
    problem = (
        f"{row.item} ({row.name}) is dangerous, and has a DC of 0% and no justification. "
        f"{quoted(row.text('detection'))} is not a declared diagnostic."
    )
    hint = "Say in a Justification column why no diagnostic is practical, or declare this one under `diagnostics`."
    yield UNDETECTED_MODE.finding(fmea.id, row.item, row.at("detection"), problem, hint, error_from_format=2)


@UNDETECTED_MODE.check
def slow_diagnostics(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A diagnostic that runs less often than the MTTR leaves a fault hidden for longer than the figures assume."""
    hint = "Set the DC to 0%, and credit it as a Partial step of the proof test. Or lengthen the MTTR."
    for _, group in all_groups(focus):
        for device in group.own_devices:
            for row in device.modes:
                if row.diagnostic and is_slower_than_repair(row, group.settings.mttr):
                    fmea = analysis.plant.modes_in(row)[0].fmea
                    problem = (
                        f"{quoted(row.text('detection'))} runs every {display.duration(row.diagnostic.interval_h)}, "
                        f"less often than the MTTR of {display.duration(group.settings.mttr)}. "
                        "That is a partial test, so its DC is counted as 0%."
                    )
                    finding = UNDETECTED_MODE.finding(fmea.id, row.item, row.at("detection"), problem, hint)
                    yield in_common(finding, problem, row.table.where)


@UNTESTED_MODE.check
def untested_modes(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """Every dangerous undetected mode needs a proof test step, or a stated reason for having none."""
    plant = analysis.plant
    for function in focus.verifications:
        forgotten: dict[ModeRow, list[Mode]] = {}
        for mode in analysis.forgotten_modes(function):
            forgotten.setdefault(mode.row, []).append(mode)
        tests = plant.linked(function, ProofTest)
        names = " or ".join(test.id for test in tests)
        has_steps = any(plant.steps[test] or test.untested or test.like for test in tests)
        if forgotten and not has_steps:
            problem = f"{names} has no steps, so {display.counted(len(forgotten), 'dangerous mode')} would go untested."
            hint = "Add a table with the columns FMEA item, Action and Pass criteria."
            yield UNTESTED_MODE.finding(tests[0].id, "steps", tests[0].where, problem, hint)
            continue
        hint = "Add a step, or list the item under `untested` with a reason and give the function a `mission_time`."
        for row, modes in forgotten.items():
            item = row.item
            if row.tags and len(modes) != len(row.tags):
                item = ", ".join(mode.item for mode in modes)
            if not item:
                continue
            problem = f"No step of {names} reveals {item} ({row.name})."
            if void := plant.void_steps_in(tests, modes[0]):
                problem += f" The step at {void[0].row.at()} is struck through, or says that it tests nothing."
            finding = UNTESTED_MODE.finding(modes[0].fmea.id, item, row.at("item"), problem, hint)
            if modes[0].fmea.is_shared:
                test = plant.test_for(tests, modes[0].tag.key)
                finding = replace(_on_the_test(plant, finding, test, modes), also_on=(function.id,))
            yield finding


def _on_the_test(plant: Plant, finding: Finding, test: ProofTest, modes: list[Mode]) -> Finding:
    """An FMEA that many functions share is not at fault for the test of one. Tests that lack the same step are one."""
    fmea, row = modes[0].fmea, modes[0].row
    name = f"{fmea.id}: {finding.subject}"
    problem = f"No proof test step reveals `{name}` ({row.name})."
    cause = replace(finding, problem=problem)
    typical = plant.typical_of(test)
    if typical and plant.reaches(test, modes[0].tag.key):
        cause = replace(cause, entry=typical.id, subject=name, where=typical.where)
    tags = display.listed(mode.tag.text for mode in modes)
    problem = f"{finding.problem} It is a mode of {tags}, in {fmea.id}."
    return replace(finding, entry=test.id, subject=name, where=test.where, problem=problem, cause=cause)


@UNTESTED_MODE.check
def hollow_steps(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The same words as action and as pass criteria are a remark, in whatever language, and no test."""
    hint = "Say what to do and what must be seen, or list the item under `untested`."
    for test in focus.of(ProofTest):
        steps = analysis.plant.steps[test]
        for step in steps:
            row = step.row
            names_something = row.items or row.tags or row.models
            if not names_something or row.is_void or row.unread:
                continue
            action = row.text("action")
            if bare(action) and bare(action) == bare(row.text("criteria")):
                name = row.text("item") or row.text("tag") or row.text("model")
                problem = f"The step for {name} has {quoted(action)} as both its action and its pass criteria."
                yield UNTESTED_MODE.finding(test.id, name, row.at("action"), problem, hint, error_from_format=2)
