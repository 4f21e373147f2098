"""Demands on their way through the layers, in the order in which those act. All frequencies are per year."""

import math

from oracle.plant import YEAR, Layer


def in_order(cause, sized):
    """Of the layers that act first, the functions are the last."""
    first = sorted((layer for layer in cause.layers if layer.acts_first), key=lambda layer: bool(layer.function))
    own = [Layer(function=sized)] if sized else []
    return first + own + [layer for layer in cause.layers if not layer.acts_first]


def _fixed(layers):
    return math.prod(layer.pfd for layer in layers if not layer.function)


def _functions(layers):
    return [layer.function for layer in layers if layer.function]


def all_fail(life, layers):
    return _fixed(layers) * life.pfd(*_functions(layers))


def _reaching(life, frequency, layers, function):
    for position, layer in enumerate(layers):
        if layer.function is function:
            return frequency * all_fail(life, layers[:position])
    return 0


def demand_rate(life, function):
    """A cause is one event, however many scenarios follow from it."""
    by_cause = {}
    for scenario in life.plant.scenarios:
        for cause in scenario.causes:
            rate = _reaching(life, cause.frequency * cause.enabling, in_order(cause, scenario.function), function)
            by_cause[cause.name, cause.device] = max(rate, by_cause.get((cause.name, cause.device), 0))
    trees = [_reaching(life, tree.frequency, tree.barriers, function) for tree in life.plant.event_trees]
    return sum(by_cause.values()) + sum(trees)


def outcome(life, tree):
    return tree.frequency * all_fail(life, tree.barriers)


def residual(life, scenario):
    sized = scenario.function
    if sized and not sized.low_demand:
        return _in_high_demand(life, scenario)
    return sum(
        cause.frequency * cause.enabling * cause.conditional * all_fail(life, in_order(cause, sized))
        for cause in scenario.causes
    )


def _in_high_demand(life, scenario):
    """A Markov model of two states. The function fails, and then the first demand or its repair ends that state."""
    sized, demands, harm = scenario.function, 0, 0
    for cause in scenario.causes:
        after = [layer for layer in cause.layers if not layer.acts_first]
        rate = _reaching(life, cause.frequency * cause.enabling, in_order(cause, sized), sized)
        demands += rate
        harm += rate * cause.conditional * _fixed(after) * life.pfh(sized, *_functions(after)) * YEAR
    repairs = life.pfh(sized) * YEAR / life.pfd(sized)
    return harm / (demands + repairs)
