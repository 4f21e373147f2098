"""From a hazard's scenarios to what they require, and its event trees' outcomes."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from siltrace.analysis.coincidence import (
    FunctionCredit,
    down_together,
    down_when_failing,
    shared_devices,
    tested_together,
)
from siltrace.analysis.performance import Performance
from siltrace.analysis.plant import Plant
from siltrace.analysis.unknowns import all_known, product
from siltrace.model.function import Function
from siltrace.model.hazard import (
    ORDER_BY_TYPE,
    Barrier,
    Cause,
    Credit,
    EventTree,
    Hazard,
    Layer,
    Modifier,
    Protection,
    Scenario,
)
from siltrace.model.quantities import normalised
from siltrace.model.record import Record
from siltrace.model.tags import bare, mentions
from siltrace.reliability import lopa
from siltrace.reliability.bands import pfd_limit, sil_of_pfd, sil_of_pfh

Performances = Mapping[Function, Performance]


class CreditedLayer(NamedTuple):
    credit: Credit
    name: str
    protection: Protection
    """Where its figures stand: the layer entry, or the credit itself."""
    entry: Layer | None
    function: Function | None
    pfd: float | None
    performance: Performance | None = None
    """That of the function, if it is one."""

    @property
    def type(self) -> str | None:
        """As stated, or else as its other keys show it."""
        if self.protection.type:
            return self.protection.type
        if self.function:
            return "sif"
        if self.protection.has_operator:
            return "alarm"
        return None

    @property
    def acts(self) -> str | None:
        """`before` or `after` the function: as stated, or else by its type. None if neither tells."""
        return self.credit.acts or self.protection.acts or ORDER_BY_TYPE.get(self.type or "")

    @property
    def earns_credit(self) -> bool:
        return self.pfd is not None and self.pfd < 1


class Path(NamedTuple):
    """One cause on its way to the consequence, without the function that the scenario sizes."""

    cause: Cause
    frequency: float | None
    layers: list[CreditedLayer]
    layers_pfd: float | None
    probability: float | None
    """Layers and modifiers together."""
    among_layers: float = 1.0
    """The factor for credited functions that are tested together or share a device. It is part of `layers_pfd`."""
    with_function: float = 1.0
    """The further factor for the sized function being down together with them."""
    by_sharing: float = 1.0
    """The part of `with_function` that comes from the devices which the sized function shares with them."""
    harm: float | None = None
    """In high demand: the probability that a failure of the sized function ends in the consequence."""

    @property
    def challenge(self) -> float | None:
        """The frequency that, times the sized function's PFDavg, gives this cause's residual risk."""
        return product(self.mitigated, self.with_function)

    @property
    def mitigated(self) -> float | None:
        """How often this cause gets past its layers and modifiers."""
        return product(self.frequency, self.probability)


class Need(NamedTuple):
    pfd: float | None = None
    pfh: float | None = None
    sil: int | None = None
    """0 is below SIL 1, and 5 is beyond SIL 4."""
    target: float | None = None
    """The PFDavg or PFH that sets the SIL, and that a stated target must meet.

    It leaves out the factor for shared devices, which is smaller for a worse function and so would lower its target.
    """


@dataclass(frozen=True)
class Lopa:
    hazard: Hazard
    scenario: Scenario
    function: Function | None
    tolerable: float | None
    paths: list[Path]
    by_matrix: bool
    need: Need
    performance: Performance | None

    @property
    def high_demand(self) -> bool:
        return self.function is not None and not self.function.low_demand

    @property
    def mitigated(self) -> float | None:
        """How often the consequence is expected without the function."""
        frequencies = all_known(path.mitigated for path in self.paths)
        if not frequencies:
            return None
        return math.fsum(frequencies)

    @property
    def residual(self) -> float | None:
        """How often the consequence is expected with the function's computed result."""
        if self.scenario.lacks("function"):
            return self.mitigated
        if self.need.sil is None or self.tolerable is None or self.performance is None:
            return None
        if self.need.pfh is None:
            challenges = all_known(path.challenge for path in self.paths)
            return product(math.fsum(challenges or ()), self.performance.pfd_avg)
        if self.performance.pfh is None:
            return None
        return self.tolerable * self.performance.pfh / self.need.pfh


class Branch(NamedTuple):
    barrier: Barrier
    function: Function | None
    probability: float | None
    stopped: float | None
    """How often the sequence ends at this barrier."""


class Sequence(NamedTuple):
    tree: EventTree
    branches: list[Branch]
    outcome: float | None


def _is_whole(record: Record) -> bool:
    return not record.origin.unread and not record.origin.has_unknown_key


def category(plant: Plant, scale: str, name: str) -> float | None:
    """The frequency that the project's risk criteria give a `severity` or `likelihood` category."""
    criteria = plant.settings.risk_criteria
    if criteria is None:
        return None
    scales = {"severity": criteria.severity, "likelihood": criteria.likelihood}
    return scales[scale].get(normalised(name))


def _either(figure: float | None, category_name: str, category_figure: float | None) -> float | None:
    """A frequency as it is stated, or by its category. Giving both is a mistake with its own finding."""
    if not category_name:
        return figure
    if figure is None:
        return category_figure
    return None


def _earned_pfd(function: Function, performances: Performances) -> float | None:
    """What a credited function earns: its computed PFDavg, but at SIL a no more than a factor of 10."""
    computed = performances[function].credited_pfd_avg
    if computed is not None and function.sil == 0:
        return max(computed, pfd_limit(1))
    return computed


def _layer(plant: Plant, credit: Credit, sized: Function | None, performances: Performances) -> CreditedLayer:
    entry, function = plant.resolve(credit.layer, Layer), plant.resolve(credit.function, Function)
    protection = entry or credit
    pfd = protection.claimed_pfd
    if function and protection.lacks("pfd") and protection.lacks("credits"):
        pfd = _earned_pfd(function, performances)
    has_bad_layer = credit.layer and (entry is None or overridden(credit))
    has_bad_function = credit.function and (function is None or function is sized)
    if has_bad_layer or has_bad_function or not _is_whole(credit):
        pfd = None
    performance = performances[function] if function else None
    return CreditedLayer(credit, _layer_name(credit, entry or function), protection, entry, function, pfd, performance)


def _layer_name(credit: Credit, named: Layer | Function | None) -> str:
    if credit.name:
        return credit.name
    if named:
        return named.title or named.id
    if written := credit.layer or credit.function:
        return written.text
    return "Layer"


def overridden(credit: Credit) -> list[str]:
    """Keys beside `layer:` that its entry already settles."""
    return [name for name in credit.origin.typed if name not in ("layer", "name", "justification", "acts")]


def _path(plant: Plant, cause: Cause, sized: Function | None, performances: Performances) -> Path:
    layers = [_layer(plant, credit, sized, performances) for credit in cause.layers]
    frequency = _either(cause.frequency, cause.likelihood, category(plant, "likelihood", cause.likelihood))
    if not _is_whole(cause):
        return Path(cause, frequency, layers, None, None)
    high_demand = sized is not None and not sized.low_demand
    performance = performances[sized] if sized else None
    return _path_through(cause, frequency, layers, cause.modifiers, performance, high_demand)


def credited_functions(layers: Iterable[CreditedLayer]) -> list[FunctionCredit]:
    return [FunctionCredit(layer.performance, layer.pfd) for layer in layers if layer.performance]


def lowers_pfh(cause: Cause, credit: CreditedLayer | Modifier) -> bool:
    """Whether a layer or modifier counts in high demand.

    A hidden fault waits for the next demand, so what only makes the demands fewer does not make the harm rarer.
    """
    if cause.is_own_failure:
        return True
    if isinstance(credit, Modifier):
        return credit.type != "enabling"
    return credit.acts != "before"


def _path_through(
    cause: Cause,
    frequency: float | None,
    layers: list[CreditedLayer],
    modifiers: Collection[Modifier],
    sized: Performance | None,
    high_demand: bool,
) -> Path:
    functions = credited_functions(layers)
    among_layers = down_together(functions)
    layers_pfd = product(among_layers, *(layer.pfd for layer in layers))
    probability = product(layers_pfd, *(modifier.probability for modifier in modifiers))
    path = Path(cause, frequency, layers, layers_pfd, probability, among_layers)
    if sized is None or probability is None:
        return path
    if not high_demand:
        everyone = [*functions, FunctionCredit(sized)]
        with_function = down_together(everyone) / among_layers
        if not _shares_a_device(sized, functions):
            return path._replace(with_function=with_function)
        by_tests = tested_together(everyone) / tested_together(functions)
        return path._replace(with_function=with_function, by_sharing=max(with_function / by_tests, 1.0))
    counted = [layer for layer in layers if lowers_pfh(cause, layer)]
    functions = credited_functions(counted)
    with_function = down_when_failing(sized, functions)
    by_sharing = with_function / down_together(functions) if _shares_a_device(sized, functions) else 1.0
    harm = product(
        with_function,
        *(layer.pfd for layer in counted),
        *(modifier.probability for modifier in modifiers if lowers_pfh(cause, modifier)),
    )
    return path._replace(with_function=with_function, by_sharing=by_sharing, harm=harm)


def _shares_a_device(sized: Performance, functions: list[FunctionCredit]) -> bool:
    return bool(functions and shared_devices([sized, *(credit.performance for credit in functions)])[0])


def _is_in_matrix_terms(path: Path) -> bool:
    """The cause has a likelihood category and no modifier, and each layer is given in credits."""
    if not path.cause.likelihood or path.cause.modifiers:
        return False
    return all(layer.protection.credits is not None for layer in path.layers)


def analyse_scenario(plant: Plant, hazard: Hazard, scenario: Scenario, performances: Performances) -> Lopa:
    """Follow each cause of a scenario, and find what the scenario requires of its function."""
    function = plant.resolve(scenario.function, Function)
    tolerable = _either(scenario.tolerable_frequency, scenario.severity, category(plant, "severity", scenario.severity))
    paths = [_path(plant, cause, function, performances) for cause in scenario.causes]
    high_demand = function is not None and not function.low_demand
    by_matrix = bool(scenario.severity) and not high_demand and all(map(_is_in_matrix_terms, paths))
    need = Need()
    is_known = _is_whole(scenario) and (function is None or function.knows("demand_mode"))
    if tolerable and is_known:
        need = _need(tolerable, paths, high_demand, by_matrix)
    performance = performances[function] if function else None
    return Lopa(hazard, scenario, function, tolerable, paths, by_matrix, need, performance)


def _need(tolerable: float, paths: list[Path], high_demand: bool, by_matrix: bool) -> Need:
    """What brings the paths down to the tolerable frequency. In high demand the causes' frequencies do not count."""
    if high_demand:
        probabilities = all_known(path.harm for path in paths)
        if not probabilities:
            return Need()
        target = lopa.required_pfh(tolerable, _without_sharing(probabilities, paths))
        return Need(pfh=lopa.required_pfh(tolerable, probabilities), sil=sil_of_pfh(target, highest=5), target=target)
    frequencies = all_known(path.challenge for path in paths)
    if not frequencies:
        return Need()
    if by_matrix:
        orders = lopa.orders_of_reduction(max(frequencies), tolerable)
        sil = lopa.orders_of_reduction(max(_without_sharing(frequencies, paths)), tolerable)
        return Need(pfd=pfd_limit(orders), sil=min(sil, 5), target=pfd_limit(sil))
    target = lopa.required_pfd(tolerable, _without_sharing(frequencies, paths))
    return Need(pfd=lopa.required_pfd(tolerable, frequencies), sil=sil_of_pfd(target, highest=5), target=target)


def _without_sharing(figures: list[float], paths: list[Path]) -> list[float]:
    return [figure / path.by_sharing for figure, path in zip(figures, paths, strict=True)]


def with_performance(analysed: Lopa, performance: Performance) -> Lopa:
    """The scenario for another design of its function. Its other parts cannot make up for a device that it shares."""
    if not any(_shares_a_device(performance, credited_functions(path.layers)) for path in analysed.paths):
        return analysed
    return without_credits(replace(analysed, performance=performance), ())


def without_credits(analysed: Lopa, withdrawn: Collection[Credit | Modifier]) -> Lopa:
    """The scenario, and what it requires, if these layers and modifiers earned nothing."""
    if analysed.need.sil is None or analysed.tolerable is None:
        return analysed
    paths = []
    for path in analysed.paths:
        layers = [layer for layer in path.layers if layer.credit not in withdrawn]
        modifiers = [modifier for modifier in path.cause.modifiers if modifier not in withdrawn]
        sized = analysed.performance
        paths.append(_path_through(path.cause, path.frequency, layers, modifiers, sized, analysed.high_demand))
    need = _need(analysed.tolerable, paths, analysed.high_demand, analysed.by_matrix)
    return replace(analysed, paths=paths, need=need)


def cause_alone(analysed: Lopa, path: Path) -> Lopa:
    """The scenario, and what it requires, if it had only this cause."""
    if analysed.need.sil is None or analysed.tolerable is None:
        return analysed
    need = _need(analysed.tolerable, [path], analysed.high_demand, analysed.by_matrix)
    return replace(analysed, paths=[path], need=need)


def is_own_function(layer: CreditedLayer, function: Function | None) -> bool:
    """The layer is the function that the scenario sizes, under its ID or title in place of `function`."""
    if function is None or layer.function is not None:
        return False
    names = [layer.credit.name, layer.entry.title if layer.entry else ""]
    bare_names = set(map(bare, names))
    if bare(function.id) in bare_names:
        return True
    # A layer of another type, with devices of its own, may well mention the function or share its title.
    if layer.type not in (None, "sif") and layer.protection.devices:
        return False
    if function.title and bare(function.title) in bare_names:
        return True
    return layer.type in (None, "sif", "other") and any(mentions(name, function.id) for name in names)


def analyse_event_tree(plant: Plant, tree: EventTree, performances: Performances) -> Sequence:
    """How often an event is stopped at each barrier, and how often it passes them all."""
    frequency = None
    if _is_whole(tree) and tree.barriers:
        frequency = tree.frequency
    branches, functions = [], list[FunctionCredit]()
    for barrier in tree.barriers:
        function, probability = plant.resolve(barrier.function, Function), barrier.probability
        if function and barrier.lacks("probability"):
            probability = _earned_pfd(function, performances)
        if function and probability is not None:
            # Given that the functions before it have failed, this one is likelier to be down too.
            before = down_together(functions)
            functions.append(FunctionCredit(performances[function], probability))
            probability = min(probability * down_together(functions) / before, 1.0)
        stopped = None
        if frequency is not None and probability is not None:
            stopped = frequency * (1 - probability)
        frequency = product(frequency, probability)
        branches.append(Branch(barrier, function, probability, stopped))
    return Sequence(tree, branches, frequency)
