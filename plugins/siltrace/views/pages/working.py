"""A function's calculation step by step, to follow on a calculator, and the assumptions behind it."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.certified import figure_of
from siltrace.analysis.performance import within_limits
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.reliability import methods as equations
from siltrace.reliability.fault_tree import UNDER_TEST
from siltrace.reliability.methods import Method, method_for
from siltrace.reliability.spurious import spurious_trip_rate
from siltrace.reliability.structure import MAX_UNLIKE_CHANNELS, Device, Group, combined
from siltrace.reliability.working import Working, figure
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages.calculation import NOT_COMPUTED


def _inputs(subsystem: Subsystem, model: Group) -> Iterator[str]:
    settings = [
        f"proof test {figure(model.proof_test_interval_h)} h",
        f"MTTR {figure(model.mttr_h)} h",
        f"MRT {figure(model.mrt_h)} h",
    ]
    if subsystem.spec.mission_time:
        settings.append(f"mission time {figure(subsystem.spec.mission_time)} h")
    if model.fixed_pfd:
        settings.append(f"fixed probability {figure(model.fixed_pfd)}")
    if model.voting.redundant:
        settings += [f"β {figure(model.beta)}", f"βD {figure(model.beta_d)}"]
    if model.voting.variant == "D":
        settings.append(f"K {figure(model.switch_over)}")
    yield f"{subsystem.name}, {model.voting}: {', '.join(settings)}."
    channels: dict[Device, list[str]] = {}
    for number, channel in enumerate(model.channels, 1):
        if not isinstance(channel, Group):
            whole = combined(channel)
            figures = Device("", whole.rates, whole.proof_test_coverage, whole.partial_test_coverage)
            channels.setdefault(figures, []).append(str(number))
    for device, numbers in channels.items():
        if len(channels) == 1 and not model.nested:
            name = "Each channel"
        elif len(numbers) == 1:
            name = f"Channel {numbers[0]}"
        else:
            name = f"Channels {', '.join(numbers)}"
        text = (
            f"{name}: λDU {figure(device.rates.du)}, λDD {figure(device.rates.dd)}, "
            f"λS {figure(device.rates.safe)} per hour."
        )
        proof, early = device.proof_test_coverage, device.partial_test_coverage
        shares = (
            (early, model.partial_test_interval_h),
            (proof - early, model.proof_test_interval_h),
            (1 - proof, model.mission_time_h),
        )
        if device.rates.du and (early or proof < 1):
            terms = " + ".join(f"{figure(share)} × {figure(hours or 0)}" for share, hours in shares if share > 1e-12)
            text += (
                " Each share of λDU counts with the test that reveals it: "
                f"T = {terms} = {figure(model.weighted_interval_h(device))} h."
            )
        yield text
    for hardware in subsystem.own_devices:
        if certified := figure_of(hardware):
            results = {"PFDcert": certified.pfd_avg, "PFHcert": certified.pfh}
            adds = " and ".join(f"{figure(value)} to {name}" for name, value in results.items() if value is not None)
            yield f"{hardware.tag} is not in these rates. Its vendor's result adds {adds}."
    for device in model.own_devices:
        if device.certified_up_to_h and model.with_missed_faults(device) != device.certified_pfd:
            yield (
                f"The test of {device.tag} finds {display.percent(device.proof_test_coverage)} of its faults, so its "
                f"figure grows with T = {figure(model.weighted_interval_h(device))} h over the vendor's "
                f"{figure(device.certified_up_to_h)} h, to {figure(model.with_missed_faults(device))}."
            )
        if device.late_dd and not model.alarms_only:
            yield f"λDDlate of {device.tag} is {figure(device.late_dd)}: its diagnostic is too slow to trip in time."
    if not model.nested and not model.alike:
        yield (
            "The channels differ, so each keeps its own rates; the numbers in a symbol are those of channels. "
            "Sets that are alike share one row, whose factor counts them all. "
            "The common cause takes the highest geometric mean over the sets of channels that defeat the vote."
        )


def _steps(found: Verification, subsystem: Subsystem, model: Group, method: Method) -> list[Block]:
    working, choice = Working(), method_for(model, method)
    notes = [f"{choice.reason[0].upper()}{choice.reason[1:]}, so {choice.method} was used."] if choice.reason else []
    pfd = within_limits(lambda: equations.group_pfd_avg(model, method, working))
    if pfd is None:
        working = Working()  # a certified PFH gives no PFDavg
    elif choice.method == "exact":
        if model.staggered and model.voting.redundant and model.voting.m > 1 and not model.test_all_on_failure:
            notes.append(f"A common cause lasts until {model.voting.m} channels have been tested.")
        notes.append(
            "Each device is down with probability 1 − exp(−Σ λk × ak)/(1 + λDD × MTTR + λDU × MRT), "
            "where ak is the time since "
            f"the test that reveals the part λk. The vote, averaged over time, gives {display.scientific(pfd)}."
        )
        # An integral cannot be followed on a calculator, so give a closed form to hold it against.
        if (closed_form := method_for(model, "iec61508").method) != "exact":
            notes.append(f"As a check by hand, {closed_form} gives the PFD below.")
            equations.group_pfd_avg(model, closed_form, working)
    if not found.function.low_demand:
        value = equations.pfh(model, working)
        if model.nested:
            notes.append(f"PFH is the exact failure frequency of the nested structure: {display.scientific(value)}.")
        elif model.voting.redundant and not model.alarms_only and any(one.late_dd for one in model.own_devices):
            used = equations.group_pfh(model, method)
            notes.append(f"Annex B has no term for λDDlate. With it, the exact PFH is {display.scientific(used)}.")
        elif (used := equations.group_pfh(model, method)) > value:
            notes.append(f"The exact failure frequency, {display.scientific(used)}, is above annex B's, and is used.")
    if subsystem.knows_safe_rates:
        spurious_trip_rate(model, working)
    rows: list[list[Inline]] = [
        [
            doc.Styled("tag", step.symbol),
            doc.lines([step.equation, doc.Styled("code", step.numbers)]),
            doc.Number(figure(step.value), step.value),
        ]
        for step in working.steps
    ]
    table = Table(f"Working for {subsystem.name}", ["Symbol", "Equation, and with its numbers", "Result"], rows)
    return [*map(doc.Paragraph, notes), *([table] if rows else [])]


def _time_under_test(found: Verification) -> list[Block]:
    if not found.under_test:
        return []
    models = found.performance.models
    downtime, interval = models[0].test_downtime_h, min(model.shortest_interval_h for model in models)
    text = f"Downtime / shortest interval = {figure(downtime)} / {figure(interval)} = {figure(found.under_test)}"
    return [doc.Heading(UNDER_TEST, "working-under-test", 4), doc.Paragraph(text)]


def working(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    method, blocks = found.performance.method, list[Block]()
    for position, (subsystem, part) in enumerate(zip(found.subsystems, found.parts, strict=True), 1):
        blocks.append(doc.Heading(subsystem.name, f"working-{position}", 4))
        if subsystem.model is None or method is None or part is None:
            blocks.append(NOT_COMPUTED)
            continue
        blocks.append(
            doc.Bullets([text for group in subsystem.groups() if group.model for text in _inputs(group, group.model)])
        )
        blocks += _steps(found, subsystem, subsystem.model, method)
    blocks += _time_under_test(found)
    if found.result() is not None and (method != "exact" or not function.low_demand):
        terms = " + ".join(figure(part or 0.0) for part in found.parts)
        if found.under_test:
            terms += f" + {figure(found.under_test)}"
        blocks.append(doc.Paragraph(doc.strong(f"{found.measure} = {terms} = {display.scientific(found.result())}")))
    key = (
        "T is in hours and rates are per hour. λD is λDU + λDD. L is a channel's independent rate, "
        "Q its factor in the chance that channels are down together, and E the rate of the last fault. "
        "STR is the spurious trip rate, "
        "and s the rate at which a channel "
        "votes to trip: λS, plus λDD where a detected fault trips (λSU alone for 1oo1D-NT)."
    )
    if any(group.voting.n > MAX_UNLIKE_CHANNELS for group in found.groups):
        key += " In a large vote, orders is N!/(M − 1)!: the number of sequences of faults that defeat it."
    return [*blocks, doc.note(key)]


def assumptions(assessment: Assessment, function: Function) -> list[Block]:
    found = assessment.analysis.verifications[function]
    items = [
        "Failure rates are constant, and a repaired device is as good as new.",
        "Channels fail independently apart from β, and subsystems share no common cause.",
    ]
    if found.under_test:
        items.append(
            f"The function is out of service for {display.duration(function.test_downtime)} at each proof test, once "
            "in the shortest interval. Partial tests, other time in bypass and systematic failures "
            "are not in the figures."
        )
    else:
        items.append("Time in bypass or under test, and systematic failures, are not in the figures.")
    if not function.low_demand:
        items.append(
            "PFH follows IEC 61508-6 annex B, which takes no credit for staggered tests. "
            "The exact failure frequency is used for nested groups, and by the exact method where it is higher."
        )
    for group in found.groups:
        items += (f"{group.name}: {text}" for text in _group_assumptions(group))
    return [doc.Bullets(items)]


def _end_of_common_cause(model: Group) -> str:
    if model.test_all_on_failure:
        return "a failure that one test finds has the other channels tested at once"
    return f"a common-cause failure lasts until the tests have restored {display.counted(model.voting.m, 'channel')}"


def _group_assumptions(group: Subsystem) -> Iterator[str]:
    spec, model, coverage = group.spec, group.model, group.coverage
    devices = [device for channel in group.own_series() for device in channel]
    if coverage and not all(map(figure_of, devices)):
        partial = (
            f", of which the partial test {display.percent(coverage.partial)}"
            if group.settings.partial_test_interval
            else ""
        )
        yield f"the proof test reveals {display.percent(coverage.proof)} of λDU ({group.coverage_basis}){partial}."
    if any(device.basis == "design" for device in devices):
        yield "stands on the design rates, not on hardware data." + (
            " No λDD is given, so none is counted." if spec.design and spec.design.lambda_dd is None else ""
        )
    if tags := [device.tag for device in devices if figure_of(device)]:
        yield (
            f"the vendor's result for {display.listed(tags)} counts with the vendor's own repair time, and is never "
            "scaled down. It has no safe failure rate, so the spurious trip rate is a lower bound."
        )
    if not all(device.knows_safe_rate or figure_of(device) for device in devices):
        yield "no safe failure rate is given. SFF counts none, and spurious trips are unknown."
    if spec.mission_time:
        yield f"its devices are as good as new every {display.duration(spec.mission_time)}."
    if group.fixed_pfd:
        yield "its fixed probability is independent of that of any other group, and β takes no share of it."
    if spec.voting.redundant and spec.beta_d is None:
        yield "βD is half of β."
    if spec.voting.m > 1 and not spec.voting.redundant and spec.beta is None:
        yield "no β is given, so spurious trips from a common cause are not counted."
    if spec.voting.variant == "D":
        yield (
            f"K is {figure(group.switch_over)}. The exact method adds annex B's switch-over term to a 1oo2 vote. "
            "Spurious trips are those of 1oo2, an upper bound."
        )
    if model and model.staggered:
        yield f"the channels are tested in turn, evenly spaced, and {_end_of_common_cause(model)}."
    if model and any(leg.rates.du * leg.interval_h > 0.1 for leg in model.legs):
        yield "λDU × T is over 0.1, where the closed forms overstate PFDavg."
