"""Field failure rates: for each model, or each tag that has none."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from siltrace.analysis.certified import equivalent_rate, figure_of
from siltrace.analysis.hardware import Hardware, Revealed
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.function import Function
from siltrace.operation.history import Failure, History, hours_between
from siltrace.operation.scope import TestedDevice, tested_devices
from siltrace.reliability import field_rates
from siltrace.reliability.poisson import chance_of_at_least


@dataclass(eq=False)
class Experience:
    """The devices of one model, pooled over all of their time in service."""

    name: str
    devices: list[str] = field(default_factory=list)
    functions: dict[Function, None] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    """The dangerous undetected ones, once for each device."""
    hours: float = 0.0
    exposure_h: float = 0.0
    """Hours times proof test coverage: a fault that no test reveals could not have been counted."""
    expected: float = 0.0
    highest_design_rate: float = 0.0

    @property
    def design_rate(self) -> float:
        """λ₀. Where the devices' rates differ, their mean by exposure."""
        return self.expected / self.exposure_h if self.exposure_h else self.highest_design_rate

    @property
    def p_value(self) -> float:
        return chance_of_at_least(len(self.failures), self.expected)

    @property
    def upper_bound(self) -> float | None:
        return field_rates.upper_bound(len(self.failures), self.exposure_h) if self.exposure_h else None

    @property
    def updated_rate(self) -> float:
        return field_rates.updated_rate(self.design_rate, len(self.failures), self.exposure_h)


def _design_rate(device: Hardware) -> float | None:
    if figure := figure_of(device):
        return equivalent_rate(figure)
    return device.rates.du if device.rates else None


def _coverage(tested: TestedDevice) -> float:
    """As the design credits it in its channel."""
    for channel in tested.group.own_series():
        for device, credited in zip(channel, tested.group.tested(channel) or (), strict=False):
            if device is tested.device:
                return credited.proof_test_coverage
    return 0.0


def _last_look(history: History, uses: list[tuple[Function, TestedDevice]], failures: list[Failure]) -> datetime | None:
    """Its last full test, passed or failed, or its last failure. The time since then shows nothing."""
    key = uses[0][1].device.key
    looks = [failure.when for failure in failures]
    for test in dict.fromkeys(test for _, tested in uses for test in tested.procedures):
        looks += history.full_tests(test, key)
    return max(looks, default=None)


def _add_device(history: History, experience: Experience, key: str, uses: list[tuple[Function, TestedDevice]]) -> None:
    """Where functions treat one device differently, the treatment that expects the fewest failures holds."""
    failures = [failure for failure in history.failures_of[key] if failure.row.failure_class == "DU"]
    start = min(history.in_service[function] for function, _ in uses)
    hours = max(hours_between(start, _last_look(history, uses, failures) or start), 0.0)
    rate = min(_design_rate(tested.device) or 0.0 for _, tested in uses)
    exposure_h = hours * min(_coverage(tested) for _, tested in uses)
    experience.devices.append(key)
    experience.functions |= dict.fromkeys(function for function, _ in uses)
    experience.failures += failures
    experience.hours += hours
    experience.exposure_h += exposure_h
    experience.expected += rate * exposure_h
    experience.highest_design_rate = max(experience.highest_design_rate, rate)


def experience_of(history: History) -> dict[str, Experience]:
    """By the key of the model, or of the tag."""
    plant = history.plant
    uses: dict[str, list[tuple[Function, TestedDevice]]] = defaultdict(list)
    for function in history.in_service:
        for tested in tested_devices(history.analysis, function):
            if plant.has_in_channel(function, tested.device.key) and _design_rate(tested.device) is not None:
                uses[tested.device.key].append((function, tested))
    found: dict[str, Experience] = {}
    for key, own in uses.items():
        model = plant.models.get(plant.model_of(key))
        name = model.name if model else plant.model_name(key) or own[0][1].device.tag
        _add_device(history, found.setdefault(plant.model_of(key) or key, Experience(name)), key, own)
    return found


def on_field_rates(verification: Verification, by_device: Mapping[str, Experience]) -> Verification:
    """The function with each λDU scaled as its model's is updated. A vendor's PFDavg has no rate to scale."""

    def updated(group: Subsystem, device: Hardware) -> Hardware:
        experience = by_device.get(device.key)
        if experience is None or device.rates is None or not experience.design_rate:
            return device
        factor = experience.updated_rate / experience.design_rate
        revealed = device.revealed_du and Revealed(*(factor * rate for rate in device.revealed_du))
        return replace(device, rates=device.rates._replace(du=device.rates.du * factor), revealed_du=revealed)

    return verification.with_devices(updated)
