"""Credit for testing: what the proof test reveals, and partial tests."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.claims.claim import Claim, in_common, unsupported
from siltrace.analysis.hardware import Hardware, Revealed
from siltrace.analysis.plant import Step
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.unknowns import lowest
from siltrace.analysis.verification import Verification
from siltrace.model.documents import ProofTest
from siltrace.model.findings import Finding
from siltrace.model.function import Function

_NO_MISSION_TIME = "Its faults would never be found."


def _step_lines(tag: str, kind: str) -> str:
    header = "| FMEA item | Device tag | Action | Pass criteria | Kind | Coverage |\n|---|---|---|---|---|---|"
    return f"{header}\n| | {tag} | TBD | TBD | {kind} | |"


def _step_names(steps: list[Step]) -> str:
    """`PT-101 steps 1, 2`."""
    numbers: dict[str, dict[int, None]] = {}
    for step in steps:
        numbers.setdefault(step.test.id, {})[step.number] = None
    parts = []
    for test, own in numbers.items():
        parts.append(f"{test} {'step' if len(own) == 1 else 'steps'} {display.listed(map(str, sorted(own)), 8)}")
    return "; ".join(parts)


def _steps_on(analysis: Analysis, function: Function, device: Hardware) -> list[Step]:
    """The steps that test a device, by naming it or one of its failure modes."""
    tests = analysis.plant.linked(function, ProofTest)
    steps = list(device.steps)
    for mode in analysis.inventories[function].modes.get(device.key, ()):
        if mode.row.rates and mode.row.rates.du:
            steps += analysis.plant.steps_in(tests, mode)
    return steps


def _with_hidden_faults(group: Subsystem) -> list[Hardware]:
    """The group's own devices that have a λDU for a test to reveal."""
    return [device for device in group.own_devices if device.rates and device.rates.du]


def _tests_to_judge(analysis: Analysis, function: Function) -> list[ProofTest]:
    """A function's proof tests; none before it is designed, or while a mistake hides what they reveal."""
    if not function.is_designed or not analysis.inventories[function].knows_tests:
        return []
    return analysis.plant.linked(function, ProofTest)


def _never_tested(keys: set[str], verification: Verification) -> Verification:
    def untested(_: Subsystem, device: Hardware) -> Hardware:
        if device.key not in keys:
            return device
        if device.revealed_du:
            device = replace(device, revealed_du=Revealed(0.0, 0.0))
        return replace(device, stated_proof=0.0)

    return verification.with_devices(untested)


def _coverage_gap(analysis: Analysis, test: ProofTest, group: Subsystem, device: Hardware) -> Finding | None:
    """A device with a data row needs a full step that names it, and a figure for what the test reveals."""
    assert device.record is not None
    if all(step.row.partial for step in device.steps):
        problem = f"{device.tag} is taken to be proof tested, but no full step of {test.id} names it."
        hint = "Add a step with its Device tag or Model. State its Coverage there, or in its data row."
        gap = unsupported(test, device.tag, test.where, problem, hint, _step_lines(device.tag, "Comprehensive"))
        if not analysis.plant.reaches(test, device.key):
            problem = f"Devices are taken to be proof tested, but are on none of the `sheets` of {test.id}."
            gap = replace(gap, hint="Add the sheet to `sheets`, and see that a step names each device.", paste="")
            return in_common(gap, problem)
        typical = analysis.plant.typical_of(test)
        if typical and (model := analysis.plant.model_name(device.key)):
            problem = f"Devices of model {model} are taken to be proof tested, but no full step here names the model."
            paste = f"| Model | Action | Pass criteria |\n|---|---|---|\n| {model} | TBD | TBD |"
            return replace(gap, cause=unsupported(typical, model, typical.where, problem, hint, paste))
        return in_common(
            gap, f"Devices with vendors' data are taken to be tested, but no step of {test.id} names them."
        )
    if lowest(device.stated_proof, group.settings.proof_test_coverage) is None:
        data, row = device.record
        problem = f"Nothing says what share of the λDU of {row.name} a proof test reveals, so it is taken as 100%."
        hint = "Add this column to the table, with the safety manual's figure. Or give the step a Coverage."
        gap = unsupported(data, row.name, row.at("du"), problem, hint, "| Proof test coverage |\n|---|\n| TBD |")
        problem = "Nothing says what share of λDU a proof test reveals, so it is taken as 100%."
        return in_common(gap, problem, row.table.where)
    return None


def coverage_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """What the proof test reveals: of each group's analysed devices together, and of each device with a data row."""
    tests = _tests_to_judge(analysis, function)
    for group in analysis.verifications[function].groups:
        if not tests or not group.knows_settings:
            continue
        shares = {}
        for channel in group.own_series():
            for tested in group.tested(channel) or ():
                shares[tested.tag] = tested.proof_test_coverage
        analysed, with_data_row = [], []
        for device in _with_hidden_faults(group):
            if device.tag in shares and device.basis == "fmea":
                analysed.append(device)
            elif device.tag in shares and device.basis == "data":
                with_data_row.append([device])
        for devices in (analysed, *with_data_row):
            if devices and (claim := _coverage_claim(analysis, function, group, devices, shares)):
                yield claim


def _coverage_claim(
    analysis: Analysis, function: Function, group: Subsystem, devices: list[Hardware], shares: dict[str, float]
) -> Claim | None:
    """The claim for devices of one basis. `shares` is the coverage that each is credited with, by its tag."""
    tests = analysis.plant.linked(function, ProofTest)
    steps = []
    for device in devices:
        steps += _steps_on(analysis, function, device)
    gap = None
    if devices[0].basis == "data":
        gap = _coverage_gap(analysis, analysis.plant.test_for(tests, devices[0].key), group, devices[0])
    if not steps and not gap:
        return None

    least = min(shares[device.tag] for device in devices)
    names = display.listed((device.tag for device in devices), 4)
    if len(devices) == len(group.devices) > 1:
        names = group.name
    test, where = tests[0], tests[0].where
    if steps:
        test, where = steps[0].test, steps[0].row.at("action")
    without = None
    if all(inner.settings.mission_time for inner in group.groups()):
        without = partial(_never_tested, {device.key for device in devices})
    credit = f"Proof test coverage of {display.percent(least)}: {names}"
    return Claim(credit, _step_names(steps), test, where, without=without, otherwise=_NO_MISSION_TIME, gap=gap)


def _without_partial_test(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, settings=replace(group.settings, partial_test_interval=None)))


def _partial_gap(test: ProofTest, group: Subsystem, steps: dict[str, list[Step]]) -> Finding | None:
    """`steps` are the Partial steps of each device that takes the credit."""
    interval = display.duration(group.settings.partial_test_interval)
    for tag, own in steps.items():
        if not own:
            problem = f"{tag} takes credit for a partial test every {interval}, but no Partial step names it."
            hint = f"Add the step to {test.id}, and give that a `partial_interval`. Or delete `partial_test_interval`."
            return unsupported(test, tag, test.where, problem, hint, _step_lines(tag, "Partial"))
        if all(step.test.lacks("partial_interval") for step in own):
            test = own[0].test
            problem = f"The SRS takes credit for a partial test every {interval}, but {test.id} does not schedule one."
            hint = "Say how often its Partial steps are done."
            return unsupported(
                test, "partial_interval", test.at("interval"), problem, hint, f"partial_interval: {interval}"
            )
    return None


def _partial_steps(analysis: Analysis, function: Function, group: Subsystem) -> dict[str, list[Step]]:
    """The Partial steps of each device that takes credit for the group's partial test, by its tag."""
    hiding = _with_hidden_faults(group)
    steps = {}
    for device in hiding:
        own = [step for step in _steps_on(analysis, function, device) if step.row.partial]
        has_stated_share = device.basis != "fmea" and group.settings.partial_test_coverage
        if own or has_stated_share:
            steps[device.tag] = own
    if not steps and not group.settings.partial_test_coverage:
        return {hiding[0].tag: []}  # a stated coverage would have a finding of its own
    return steps


def partial_test_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """A partial test needs steps that do it, and a place in the schedule."""
    tests = _tests_to_judge(analysis, function)
    for group in analysis.verifications[function].groups:
        interval_h = group.settings.partial_test_interval
        if not tests or not interval_h or not _with_hidden_faults(group):
            continue
        steps = _partial_steps(analysis, function, group)
        every_step = list(chain.from_iterable(steps.values()))
        entry: Function | ProofTest = function
        where = group.spec.at("partial_test_interval")
        if every_step:
            entry, where = every_step[0].test, every_step[0].row.at("action")
        yield Claim(
            f"Partial test of {group.name} every {display.duration(interval_h)}",
            _step_names(every_step),
            entry,
            where,
            without=partial(_without_partial_test, group),
            gap=_partial_gap(tests[0], group, steps),
        )
