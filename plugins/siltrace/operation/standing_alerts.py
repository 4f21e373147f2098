"""Alerts on the state of the plant: due dates, rates, targets and age. No signature ends them."""

from collections import defaultdict
from collections.abc import Iterator

from siltrace import display
from siltrace.model.documents import ProofTest
from siltrace.operation.alert import Alert
from siltrace.operation.due_dates import Due, as_deferred, whole_days
from siltrace.operation.experience import Experience
from siltrace.operation.history import History
from siltrace.operation.scope import tested_devices
from siltrace.operation.service import Service
from siltrace.reliability.bands import exceeds
from siltrace.reliability.poisson import chance_of_at_least

TOO_UNLIKELY = 0.05
"""A count is too high when chance alone gives as many less often than this."""


def overdue(due: Due) -> Iterator[Alert]:
    if not due.is_overdue:
        return
    subject = "partial test" if due.is_partial else "proof test"
    devices = f" for {display.listed(due.devices)}" if due.devices else ""
    problem = (
        f"The {subject} {due.test.id} was {'deferred to' if due.deferral else 'due on'} {due.due}{devices}, "
        f"and is {display.counted(due.days_overdue, 'day')} overdue. "
    )
    problem += f"It last passed on {due.last}." if due.last else "No pass is recorded."
    hint = "Do the test and record it." if due.is_partial else "Do the test and record it, or record a deferral."
    if due.has_doubtful_deferral:
        hint += (
            " Its deferral has no Date, and may have been for an earlier test. If it is for this one, give it a Date."
        )
    yield Alert("test-overdue", due.test.id, subject, problem, hint, due.test.at("interval"), due.functions)


def deferred_too_far(history: History, due: Due) -> Iterator[Alert]:
    if due.deferral is None:
        return
    for function in due.functions:
        deferred = as_deferred(history, due, function)
        if limit := deferred.missed:
            result = deferred.result(limit.measure)
            problem = (
                f"With {due.test.id} deferred to {due.due}, the {limit.measure} of {function.id} is "
                f"{display.scientific(result, limit.value)}, which misses {limit.source}, "
                f"{display.scientific(limit.value, result)}."
            )
            hint = "Do the test, or record a deferral to an earlier day."
            subject, where = f"{due.test.id} as deferred", due.deferral.row.at()
            yield Alert("target-missed-in-service", function.id, subject, problem, hint, where, [function])


def without_procedure(service: Service) -> Iterator[Alert]:
    """A function with no procedure has no due date, and must not seem to be up to date for that."""
    function, history = service.function, service.history
    if history.plant.linked(function, ProofTest) or not function.proof_test_interval:
        return
    due = history.in_service[function].date() + whole_days(function.proof_test_interval)
    if history.as_of > due:
        problem = f"The proof test of {function.id} was due on {due}, and it has no procedure."
        hint = "Write the procedure, do the test, and record it."
        yield Alert("test-overdue", function.id, "proof test", problem, hint, function.at("in_service"), [function])


def _too_many(count: int, noun: str, expected: float) -> str:
    """Empty where chance explains the count."""
    chance = chance_of_at_least(count, expected)
    if chance >= TOO_UNLIKELY:
        return ""
    return (
        f"{display.counted(count, noun)}, where {expected:.2g} would be expected. "
        f"The chance of so many is {display.scientific(chance)}."
    )


def trip_rates(service: Service) -> Iterator[Alert]:
    function = service.function
    kinds = (
        ("demand-rate-exceeded", "demand", service.demands, service.assumed_demand_rate),
        ("spurious-rate-exceeded", "spurious trip", service.spurious_trips, service.assumed_spurious_rate),
    )
    hints = {
        "demand": "Review the LOPA's frequencies and layers: the target may be too lax.",
        "spurious trip": "Find their causes, and review the safe failure rates.",
    }
    for rule, noun, trips, rate in kinds:
        if rate is not None and (text := _too_many(len(trips), noun, rate * service.hours)):
            problem = f"{function.id} has had {text}"
            yield Alert(rule, function.id, f"{noun}s", problem, hints[noun], trips[-1].row.at(), [function])


def failure_rate(experience: Experience) -> Iterator[Alert]:
    if text := _too_many(len(experience.failures), "dangerous undetected failure", experience.expected):
        last = max(experience.failures, key=lambda failure: failure.when)
        hint = (
            f"Find the cause, and review its λDU of {display.scientific(experience.design_rate)} /h. "
            f"These records update it to {display.scientific(experience.updated_rate)} /h."
        )
        problem, functions = f"{experience.name} has had {text}", list(experience.functions)
        yield Alert("failure-rate-exceeded", last.log.id, experience.name, problem, hint, last.row.at(), functions)


def missed_targets(service: Service) -> Iterator[Alert]:
    function, updated = service.function, service.on_field_rates
    misses = []
    if limit := service.missed_as_operated:
        hint = "Test on time, and keep bypasses and repairs short. The figure is an average since `in_service`."
        misses.append(("as operated", limit, service.pfd_as_operated, hint))
    if limit := updated.missed:
        hint = "No proof test interval is short enough. Review the design."
        if updated.longest_interval_h:
            hint = f"A proof test at least every {whole_days(updated.longest_interval_h).days} days would meet it."
        misses.append(("on the field rates", limit, updated.result(limit.measure), hint))
    elif service.is_worse_on_field_rates and (limit := updated.missed_exactly):
        hint = "This is by the exact method. Test more often, or review the design."
        misses.append(("on the field rates", limit, updated.exact_result(limit.measure), hint))
    for basis, limit, result, hint in misses:
        problem = (
            f"The {limit.measure} of {function.id} {basis} is {display.scientific(result, limit.value)}, "
            f"which misses {limit.source}, {display.scientific(limit.value, result)}."
        )
        yield Alert("target-missed-in-service", function.id, basis, problem, hint, function.at("id"), [function])


def old_age(service: Service) -> Iterator[Alert]:
    function = service.function
    lives: dict[tuple[str, str, float], dict[str, float]] = defaultdict(dict)
    for device, group, *_ in tested_devices(service.history.analysis, function):
        age_h = service.hours - service.hour_of(service.history.new_since(function, device.key))
        if mission_h := group.settings.mission_time:
            name = function.id if mission_h == function.mission_time else f"{group.name} of {function.id}"
            lives[name, "mission time", mission_h][device.tag] = age_h
        if device.record and (life_h := device.record.row.useful_life_h):
            lives[device.tag, "useful life", life_h][device.tag] = age_h
    for (name, noun, life_h), ages in lives.items():
        if too_old := [tag for tag, age_h in ages.items() if exceeds(age_h, life_h)]:
            age = display.years(max(ages.values()))
            problem = f"{name} has been in service for {age}. Its {noun} is {display.years(life_h)}."
            what = "it" if len(too_old) == len(ages) else display.listed(too_old)
            hint = f"Replace or overhaul {what}, and record that under Replacements. Or justify a longer {noun}."
            yield Alert("past-useful-life", function.id, name, problem, hint, function.at("in_service"), [function])
