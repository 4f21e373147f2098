"""Compares the values that the calculation uses and gives, under whichever key, name or file they were written."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from typing import Any, TypeVar

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.confidence import confidence_of
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.meaning import Field, comparable
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.declaration import Declaration, Unit
from siltrace.model.duties import AS_KIND
from siltrace.model.entry import Entry
from siltrace.model.function import Design, Function, VotingGroup
from siltrace.model.hazard import Scenario
from siltrace.model.weakens import HIGHER_DC, Weakens, down, fewer, higher, lower
from siltrace.review.changes import Change
from siltrace.review.weakening import Remark, remark_on

Item = TypeVar("Item")
Values = dict[str, tuple[Any, Declaration]]

_WORSE = "Result got worse"
_BETTER = "Result got better with no new device and no shorter interval"
_GROUP_KEYS = Function.declarations | VotingGroup.declarations
_MEMBERS = Declaration(fewer("Fewer devices in a group"), AS_KIND)
_DC = Declaration(HIGHER_DC, AS_KIND, Unit.FRACTION)
_SFF = Declaration(higher("Higher claimed SFF"), AS_KIND, Unit.FRACTION)
_LIMIT = Declaration(higher("Looser limit"), AS_KIND, Unit.RATE)
_REQUIRED_SIL = Declaration(lower("Lower required SIL", or_gone=True), AS_KIND, Unit.SIL)


class Resolved:
    """The functions, scenarios and event trees that both versions have, side by side."""

    def __init__(self, before: Analysis, after: Analysis) -> None:
        self._before, self._after = before, after
        self._functions = paired(
            before.verifications.values(), after.verifications.values(), lambda found: found.function.key
        )
        self._scenarios = paired(
            before.lopas(),
            after.lopas(),
            lambda lopa: (lopa.hazard.key, lopa.scenario.name),
            lambda lopa: lopa.scenario.name,
            lambda lopa: (lopa.hazard.key, lopa.function.key if lopa.function else ""),
        )

    def inputs(self) -> Iterator[Remark]:
        for old, new in self._functions:
            for was, group in _paired_groups(old, new):
                values = _group_values(group)
                if _claims_same_tests(was, group):
                    del values["proof_test_coverage"], values["partial_test_coverage"]
                yield from _remarks(new.function, group.name, _group_values(was), values)
            for earlier, device in paired(_devices(old), _devices(new), lambda device: device.key):
                yield from _remarks(new.function, device.tag, _device_values(earlier), _device_values(device))
        tolerable = Scenario.declarations["tolerable_frequency"]
        for before, after in self._scenarios:
            sides: list[Values] = [{"tolerable_frequency": (lopa.tolerable, tolerable)} for lopa in (before, after)]
            yield from _remarks(after.hazard, after.scenario.name, *sides)

    def improved_functions(self) -> set[Entry]:
        """Those with a device added or replaced, or an interval shortened: a reason for a better result."""
        improved: set[Entry] = set()
        for old, new in self._functions:
            has_new_device = not set(map(_make, _devices(new))) <= set(map(_make, _devices(old)))
            if has_new_device or any(_is_tested_sooner(*groups) for groups in _paired_groups(old, new)):
                improved.add(new.function)
        return improved

    def results(self, improved: set[Entry]) -> Iterator[Remark]:
        for old, new in self._functions:
            is_explained = new.function in improved
            yield from _remarks(new.function, "", _results(old, is_explained), _results(new, is_explained))
        for entry, subject, name, unit, figures in self._other_figures():
            declared = _outcome(higher, lower, unit, entry in improved)
            yield from _remarks(entry, subject, *({name: (figure, declared)} for figure in figures))

    def _other_figures(self) -> Iterator[tuple[Entry, str, str, Unit, tuple[float | None, float | None]]]:
        """Of each of these, less is better."""
        for old, new in self._scenarios:
            yield new.hazard, new.scenario.name, "mitigated frequency", Unit.FREQUENCY, (old.mitigated, new.mitigated)
        before, after = self._before, self._after
        for earlier, hazard in paired(before.event_trees, after.event_trees, lambda entry: entry.key):
            for was, now in paired(before.event_trees[earlier], after.event_trees[hazard], lambda s: s.tree.name):
                yield hazard, now.tree.name, "outcome frequency", Unit.FREQUENCY, (was.outcome, now.outcome)
        for first, fmea in paired(before.reliabilities, after.reliabilities, lambda entry: entry.key):
            yield (
                fmea,
                "",
                "failure rate",
                Unit.RATE,
                (before.reliabilities[first].rate, after.reliabilities[fmea].rate),
            )


def paired(
    before: Iterable[Item], after: Iterable[Item], *identities: Callable[[Item], object]
) -> list[tuple[Item, Item]]:
    """Pairs by the first identity, then what is left by the next, so that a new name hides nothing."""
    pairs = []
    old, new = list(before), list(after)
    for identity in identities:
        waiting: dict[object, list[Item]] = {}
        for item in old:
            waiting.setdefault(identity(item), []).append(item)
        unpaired = []
        for item in new:
            if alike := waiting.get(identity(item)):
                pairs.append((alike.pop(0), item))
            else:
                unpaired.append(item)
        old, new = [item for alike in waiting.values() for item in alike], unpaired
    return pairs


def _paired_groups(old: Verification, new: Verification) -> list[tuple[Subsystem, Subsystem]]:
    return paired(
        (group for subsystem in old.subsystems for group in subsystem.groups()),
        (group for subsystem in new.subsystems for group in subsystem.groups()),
        lambda group: frozenset(device.tag for device in group.devices),
        lambda group: group.name,
        lambda group: group.role,
    )


def _devices(verification: Verification) -> list[Hardware]:
    """A stand-in on the rates that the SRS assumes is no device."""
    return [device for subsystem in verification.subsystems for device in subsystem.devices if device.basis != "design"]


def _make(device: Hardware) -> tuple[str, str]:
    """Another model under the same tag is another device."""
    model = device.part.row.text("model") if device.part else ""
    return device.key, model.lower()


def _is_tested_sooner(old: Subsystem, new: Subsystem) -> bool:
    intervals = (
        (old.settings.proof_test_interval, new.settings.proof_test_interval),
        (old.settings.partial_test_interval, new.settings.partial_test_interval),
    )
    return any(before and after and comparable(after) < comparable(before) for before, after in intervals)


def _test_claims(group: Subsystem) -> Counter[object]:
    """What the tests are said to reveal of each group, device and failure mode, apart from any rate."""
    claims: Counter[object] = Counter()
    for part in group.groups():
        settings = part.settings
        claims[settings.proof_test_coverage, settings.partial_test_coverage, bool(settings.partial_test_interval)] += 1
    for device in group.devices:
        claims[device.key, device.basis, device.stated_proof, device.stated_partial, device.revealed_du is None] += 1
        for row, shares in device.modes.items():
            claims[device.key, row.item, shares.proof, shares.partial] += 1
    return claims


def _claims_same_tests(old: Subsystem, new: Subsystem) -> bool:
    """A group's coverage is a mean weighted by λDU. If every claim stands, only the rates can have moved it."""
    if old.coverage is None or new.coverage is None or len(old.devices) != len(new.devices):
        return False
    return _test_claims(old) <= _test_claims(new)


def _group_values(group: Subsystem) -> Values:
    values = {setting.name: getattr(group.settings, setting.name) for setting in fields(group.settings)}
    values["voting"] = group.voting
    values["beta"] = group.beta if group.voting.redundant else None
    values["proof_test_coverage"] = group.coverage.proof if group.coverage else None
    values["partial_test_coverage"] = group.coverage.partial if group.coverage else None
    members = sorted(device.tag for device in group.devices if device.basis != "design")
    return {name: (value, _GROUP_KEYS[name]) for name, value in values.items()} | {"devices": (members, _MEMBERS)}


def _device_values(device: Hardware) -> Values:
    rates, declared = device.rates, Design.declarations
    values: Values = {"type": (device.type, declared["type"]), "sc": (device.sc, declared["sc"])}
    if rates:
        values["λDU"] = (rates.du, declared["lambda_du"])
        values["λDD"] = (rates.dd, declared["lambda_dd"])
        values["safe rate"] = (rates.sd + rates.su, declared["lambda_s"])
        values["dc"] = (rates.dc, _DC)
        values["SFF"] = (device.sff, _SFF)
    return values


def _outcome(
    worse: Callable[[str], Weakens], better: Callable[[str], Weakens], unit: Unit, is_explained: bool
) -> Declaration:
    """A worse result always weakens. So does a better one that no change to the plant explains."""
    if is_explained:
        return Declaration(worse(_WORSE), AS_KIND, unit)
    return Declaration(worse(_WORSE) | better(_BETTER), AS_KIND, unit)


def _results(found: Verification, is_explained: bool) -> Values:
    verdict = _outcome(
        lambda words: down(words, "pass", "unknown", "fail"),
        lambda words: down(words, "fail", "unknown", "pass"),
        Unit.TEXT,
        is_explained,
    )
    return {
        "verdict": (found.verdict, verdict),
        "achieved": (found.sil_achieved, _outcome(lower, higher, Unit.SIL, is_explained)),
        found.measure: (found.result(), _outcome(higher, lower, Unit.RATE, is_explained)),
        "confidence": (confidence_of(found), _outcome(lower, higher, Unit.FRACTION, is_explained)),
        f"limit of {found.measure}": (found.limit_value, _LIMIT),
        "required by the LOPA": (found.required_sil, _REQUIRED_SIL),
    }


def _remarks(entry: Entry, subject: str, old: Values, new: Values) -> Iterator[Remark]:
    """A value that only one side has is left to the results, which are then unknown on the other."""
    for name, (value, declared) in new.items():
        if name not in old or old[name][0] == value:
            continue
        before, after = comparable(old[name][0]), comparable(value)
        if before != after:
            field = Field(f"{subject} {name}".strip(), subject, name, after, declared)
            yield remark_on(entry, Change(field._replace(value=before), field))._replace(role="figure")
