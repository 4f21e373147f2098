"""The three properties. Each yields a sentence for every way in which siltrace breaks it on one plant."""

import math
from copy import deepcopy
from functools import cached_property
from random import Random

from oracle import demands
from oracle.life import Life
from oracle.project import HAZARD, report_on
from oracle.rewriting import SAME, WORSE

ALLOWANCE = 1.03
MISSED = {"target-missed", "optimistic-method"}
TOO_GOOD = {"optimistic-method", "layer-overcredited"}
"""As warnings, these say that a figure is better than it may be taken for. A worse input may well cure that."""
RISK_GAP = MISSED | {"unprotected-scenario", "layer-overcredited"}


class Trial:
    """A plant, what happens in it, and what siltrace says of it."""

    def __init__(self, plant, folder):
        self.plant, self.folder, self.report = plant, folder, report_on(plant, folder)

    @cached_property
    def life(self):
        return Life(self.plant)

    @property
    def hazard(self):
        return self.report["hazards"][HAZARD]

    def of(self, function):
        return self.report["functions"][function.id]

    def rules(self, severity, entry=None):
        return {
            finding["rule"]
            for finding in self.report["findings"]
            if finding["severity"] == severity and entry in (None, finding["entry"], *finding["also_on"])
        }

    def beside(self, plant, name):
        return Trial(plant, self.folder.with_name(f"{self.folder.name}-{name}"))

    def edited(self, edits, seed):
        """The plant after one of the edits that changes it, and that edit's name."""
        random = Random(seed)
        for edit in random.sample(edits, len(edits)):
            plant = deepcopy(self.plant)
            edit(plant, random)
            if plant != self.plant:
                return self.beside(plant, edit.__name__), edit.__name__
        raise AssertionError("No edit changes this plant")


def _is_hopeful(figure, truth):
    return figure is not None and figure * ALLOWANCE < truth


def _both(name, figure, truth):
    return f"{name} is {figure:.3e}, and the plant's is {truth:.3e} ({figure / truth:.2f})"


def _without_limits(plant):
    """So that no other limit fails it in place of the one on trial."""
    plant = deepcopy(plant)
    for function in plant.functions:
        function.sil, function.min_confidence = 1, None
    for scenario in plant.scenarios:
        scenario.tolerable = 50
    return plant


def never_more_hopeful(trial):
    for position, function in enumerate(trial.plant.functions):
        yield from _hopeful_function(trial, position, function)
        rate = demands.demand_rate(trial.life, function)
        # A layer that is stated better than it is lowers the demands too, and is an error of its own.
        is_found = "demand-mode" in trial.rules("error", function.id) or "layer-overcredited" in trial.rules("error")
        if function.low_demand and rate > ALLOWANCE and not is_found:
            yield f"demand rate: {function.id} passes as low demand at {rate:.3g} a year"
    for position, scenario in enumerate(trial.plant.scenarios):
        yield from _hopeful_scenario(trial, position, scenario)
    for tree, results in zip(trial.plant.event_trees, trial.hazard["event_trees"], strict=True):
        truth = demands.outcome(trial.life, tree)
        # An event tree gives no pass, so it may be as hopeful as the closed forms of its functions.
        shares = [_share_of_exact(trial.of(barrier.function)) for barrier in tree.barriers if barrier.function]
        if _is_hopeful(results["outcome_per_year"], truth * math.prod(shares)):
            yield _both("event tree: the outcome", results["outcome_per_year"], truth)


def _share_of_exact(results):
    return min(results["pfd_avg"] / results["pfd_avg_by_method"]["exact"], 1)


def _hopeful_function(trial, position, function):
    results, truth = trial.of(function), trial.life.result(function)
    figure = results["pfd_avg" if function.low_demand else "pfh"]
    exact = results["pfd_avg_by_method"]["exact"] if function.low_demand else None
    if _is_hopeful(exact, truth):
        yield _both(f"exact PFDavg: that of {function.id}", exact, truth)
    elif _is_hopeful(figure, truth):
        # A closed form may be hopeful, but must not pass a target that the plant misses.
        plant = _without_limits(trial.plant)
        plant.functions[position].target = float(f"{truth / ALLOWANCE:.6g}")
        if function.method == "exact" or not MISSED & trial.beside(plant, "target").rules("error", function.id):
            yield _both(f"{'PFDavg' if function.low_demand else 'PFH'}: that of {function.id}", figure, truth)


def _hopeful_scenario(trial, position, scenario):
    figure, truth = trial.hazard["scenarios"][position]["residual_per_year"], demands.residual(trial.life, scenario)
    if not _is_hopeful(figure, truth):
        return
    functions = [layer.function for cause in scenario.causes for layer in cause.layers] + [scenario.function]
    is_understated = any(layer.function and layer.pfd for cause in scenario.causes for layer in cause.layers)
    if is_understated or any(function and function.method != "exact" for function in functions):
        # A closed form, or a credit that the user states, may be hopeful. Then the scenario must not pass.
        plant = _without_limits(trial.plant)
        plant.scenarios[position].tolerable = float(f"{truth / ALLOWANCE:.6g}")
        if RISK_GAP & trial.beside(plant, "tolerable").rules("error"):
            return
    mode = scenario.function.demand_mode if scenario.function else "no"
    yield _both(f"residual in {mode} demand: that of scenario {position + 1}", figure, truth)


def _figures(trial):
    """Those that do not depend on which closed form fits the way in which a group is written."""
    figures = {}
    for function in trial.plant.functions:
        results = trial.of(function)
        figures[f"exact PFDavg of {function.id}"] = results["pfd_avg_by_method"]["exact"]
    for number, results in enumerate(trial.hazard["scenarios"], 1):
        figures[f"required PFH of scenario {number}"] = results["required_pfh"]
    return figures


def _differ(first, second):
    if first is None or second is None:
        return first is not second
    return max(first, second) > min(first, second) * ALLOWANCE


def _has_a_limit_between(first, second):
    """A closed form is more cautious than the exact method, which takes over in a nested group."""
    margins = [results["margin"] for results in (first, second)]
    has_other_side = None not in margins and min(margins) < 0 < max(margins)
    return has_other_side or first["required_sil"] != second["required_sil"]


def one_plant_one_verdict(trial, seed):
    other, name = trial.edited(SAME, seed)
    for (what, before), after in zip(_figures(trial).items(), _figures(other).values(), strict=True):
        if _differ(before, after):
            yield f"{name}: the {what} goes from {before} to {after}"
    for function in trial.plant.functions:
        before, after = trial.of(function), other.of(function)
        keys = ["sil_by_architecture", "sil_by_systematic_capability"]
        if name != "nest_each_channel":
            keys.append("verdict")
            keys += [key for key in ("pfd_avg", "pfh", "limit") if _differ(before[key], after[key])]
        elif not _has_a_limit_between(before, after):
            keys.append("verdict")
        for key in keys:
            if before[key] != after[key]:
                yield f"{name}: the {key} of {function.id} goes from {before[key]} to {after[key]}"


def _findings(trial):
    """The rules that fire as errors, and all that fire."""
    errors, everything = set(), set()
    for finding in trial.report["findings"]:
        # A target that is missed outright takes the place of the lesser ways to miss it.
        rule = "target-missed" if finding["rule"] in {*MISSED, "cumulative-risk"} else finding["rule"]
        is_beyond_its_band = (finding["paste"] or "").startswith("pfd:")
        if is_beyond_its_band or (finding["rule"] in TOO_GOOD and finding["severity"] == "warning"):
            continue
        everything.add(rule)
        if finding["severity"] == "error":
            errors.add(rule)
    return errors, everything


def _exact(function, results):
    return results["pfd_avg_by_method"]["exact"] if function.low_demand else results["pfh"]


def _is_longer(interval, other):
    return (interval or 0) > (other or 0) * ALLOWANCE


def _has_a_mean_coverage(group):
    """A vote's common cause takes the mean of unlike coverages, which more faults of a well-tested device raise.

    The figure may then fall by a few per cent. It stays above the plant's, as the first property holds.
    """
    inner = [channel for channel in group.channels if not isinstance(channel, list)]
    is_unlike = group.needed < len(group.channels) and len({device.coverage for device in group.devices()}) > 1
    return is_unlike or any(map(_has_a_mean_coverage, inner))


def worse_is_never_better(trial, seed):
    worse, name = trial.edited(WORSE, seed)
    if "invalid-value" in worse.rules("error"):
        return  # an interval is now past the mission time, which is refused
    # At a fixed mean, a wider spread has a lower percentile. That must not go unremarked.
    is_doubted = name == "vaguer_data" and "doubtful-value" in worse.rules("warning")
    for function in trial.plant.functions:
        before, after = trial.of(function), worse.of(function)
        if after["verdict"] == "pass" != before["verdict"] and not is_doubted:
            yield f"{name}: the verdict of {function.id} goes from {before['verdict']} to {after['verdict']}"
        if name == "more_hidden_faults" and any(map(_has_a_mean_coverage, function.subsystems)):
            continue
        figures = [_exact(function, results) for results in (before, after)]
        if _is_hopeful(figures[1], figures[0]):
            yield f"{name}: the result of {function.id} goes from {figures[0]:.3e} to {figures[1]:.3e}"
        plain, confident = "max_proof_test_interval_h", "max_proof_test_interval_at_confidence_h"
        for key in [plain] if is_doubted else [plain, confident]:
            # The search ends at the mission time.
            if before[key] != (function.care.mission_time or 0) and _is_longer(after[key], before[key]):
                yield f"{name}: the {key} of {function.id} goes from {before[key]} to {after[key]}"
        if _is_longer(after[confident], after[plain]):
            yield f"confidence: {function.id} gets {after[confident]} h at confidence, and {after[plain]} h without"
    if "no-failure-data" in worse.rules("error"):
        return  # an interval is now past a vendor's figure, so there is no result to find fault with
    (errors, everything), (errors_after, everything_after) = _findings(trial), _findings(worse)
    gone = (errors - errors_after) | (everything - everything_after)
    if errors_after - errors:
        gone.discard("doubtful-value")  # a doubt whether it passes ends once it fails
    if gone and not is_doubted:
        yield f"{name}: {', '.join(sorted(gone))} is no longer found"
