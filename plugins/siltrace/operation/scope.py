"""Which procedure tests which device of a function."""

from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function


class TestedDevice(NamedTuple):
    device: Hardware
    group: Subsystem
    procedures: list[ProofTest]
    """Those that together make its proof test. Empty if it needs none, or the function has none."""
    partial_procedures: list[ProofTest]
    """Those that have only Partial steps for it."""

    def repair_time_h(self, failure_class: str | None) -> float:
        """What the figures assume for a failure of this class."""
        settings = self.group.settings
        is_found_by_test = failure_class == "DU" and settings.mrt is not None
        return (settings.mrt if is_found_by_test else settings.mttr) or 0.0


def tested_devices(analysis: Analysis, function: Function) -> list[TestedDevice]:
    return analysis.remembered(_tested_devices, function)


def _in_full_steps(analysis: Analysis, test: ProofTest) -> set[str]:
    return analysis.plant.devices_tested(test, full_only=True)


def in_partial_steps(analysis: Analysis, test: ProofTest) -> set[str]:
    if not any(step.row.partial for step in analysis.plant.steps[test]):
        return set()
    return analysis.plant.devices_tested(test, partial_only=True)


def _in_any_step(analysis: Analysis, test: ProofTest) -> set[str]:
    return analysis.plant.devices_tested(test)


def _tested_devices(analysis: Analysis, function: Function) -> list[TestedDevice]:
    plant = analysis.plant
    tests = plant.linked(function, ProofTest)
    found = []
    for group in analysis.verifications[function].groups:
        for device in group.own_devices:
            naming = [test for test in tests if device.key in analysis.remembered(_in_any_step, test)]
            full = [test for test in naming if device.key in analysis.remembered(_in_full_steps, test)]
            if not full and tests and device.rates and device.rates.du:
                # The figures credit a proof test that no step spells out. It is due all the same.
                full = naming or [plant.test_for(tests, device.key)]
            found.append(TestedDevice(device, group, full, [test for test in naming if test not in full]))
    return found
