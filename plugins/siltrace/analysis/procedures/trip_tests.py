"""Which of a function's procedures has its trip test, from sensor to final element."""

from siltrace.analysis.analysis import Analysis
from siltrace.model.documents import ProofTest
from siltrace.model.function import Function


def devices_in_full_steps(analysis: Analysis, test: ProofTest) -> set[str]:
    return analysis.plant.devices_tested(test, full_only=True)


def _devices_in_steps(analysis: Analysis, test: ProofTest) -> set[str]:
    return analysis.plant.devices_tested(test)


def is_for_some_devices(analysis: Analysis, test: ProofTest, function: Function) -> bool:
    """Its steps name devices, but not both a sensor and a final element of the function, which has other procedures."""
    plant = analysis.plant
    tested = analysis.remembered(_devices_in_steps, test)
    if not tested or len(plant.linked(function, ProofTest)) < 2:
        return False
    roles = {placing.role for key, placing in plant.devices(function).items() if key in tested}
    return not roles >= {"sensor", "final"}


def with_trip_test(analysis: Analysis, function: Function) -> list[ProofTest]:
    """The procedures that must trip the function. If it has any procedure, at least one must."""
    tests = analysis.plant.linked(function, ProofTest)
    whole = [test for test in tests if not is_for_some_devices(analysis, test, function)]
    written = [test for test in tests if not test.lacks("end_to_end")]
    most_frequent = sorted(tests, key=lambda test: test.interval or float("inf"))[:1]
    return whole or written or most_frequent


def functions_tripped(analysis: Analysis, test: ProofTest) -> list[Function]:
    """The functions whose trip test is part of this procedure."""
    functions = analysis.plant.linked(test, Function)
    return [function for function in functions if test in analysis.remembered(with_trip_test, function)]
