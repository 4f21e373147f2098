"""Seeded plants that mix what the format can say."""

import math
from copy import deepcopy
from dataclasses import replace
from itertools import count
from random import Random

from oracle.demands import demand_rate, residual
from oracle.life import Life
from oracle.plant import MONTH, YEAR, Care, Cause, Device, EventTree, Function, Group, Layer, Plant, Scenario

VOTES = [(1, 1), (1, 1), (1, 2), (1, 2), (1, 2), (2, 2), (2, 3), (2, 3), (1, 3), (2, 4), (3, 4)]
INNER_VOTES = [(1, 1), (1, 1), (2, 2), (2, 2), (1, 2), (2, 3)]
MOST_DEVICES = 8


class Dealer(Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.numbers = count(1)

    def maybe(self, chance, *choices, otherwise=None):
        return self.choice(choices) if self.random() < chance else otherwise

    def device(self, scale):
        written = self.choice(["tag", "tag", "model", "fmea"])
        du = self.choice([60, 150, 400, 1000, 2500]) * scale
        device = Device(f"D{next(self.numbers)}", du, du * self.choice([0, 0, 1, 9, 30]), written=written)
        device.service_factor = self.maybe(0.05, 1.5, 3, otherwise=1)
        if written == "fmea":
            device.diagnostic_h = self.choice([0, 1, 8])
        else:
            device.coverage = self.maybe(0.25, 0.6, 0.9)
        return device

    def care(self):
        care = Care(
            proof_test_interval=self.maybe(0.3, 3 * MONTH, 6 * MONTH, YEAR, 18 * MONTH, 4 * YEAR),
            mission_time=self.maybe(0.06, 4 * YEAR, 5 * YEAR, 12 * YEAR),
            mttr=self.maybe(0.1, 8, 72),
            mrt=self.maybe(0.1, 8, 168),
            on_detected_fault=self.maybe(0.25, "alarm", "trip"),
            proof_test_coverage=self.maybe(0.12, 0.7, 0.95),
        )
        if self.maybe(0.12, True):
            care.partial_test_interval, care.partial_test_coverage = 2 * MONTH, self.choice([0.3, 0.6])
        return care

    def channel(self, scale, depth):
        if depth < 2 and self.maybe(0.4 if depth == 0 else 0.25, True):
            return self.group(scale, depth + 1)
        return [self.device(scale) for _ in range(self.choice([1, 1, 2]))]

    def twin(self, channel):
        twin = deepcopy(channel)
        for device in twin.devices() if isinstance(twin, Group) else twin:
            device.tag = f"D{next(self.numbers)}"
        return twin

    def group(self, scale, depth=0):
        needed, size = self.choice(INNER_VOTES if depth else VOTES)
        first, alike = self.channel(scale, depth), self.random() < 0.6 and needed < size
        others = [self.twin(first) if alike else self.channel(scale, depth) for _ in range(size - 1)]
        group = Group(needed, [first, *others], self.care(), fixed_pfd=self.maybe(0.04, 1e-4, 2e-3, otherwise=0))
        if group.redundant:
            group.beta, group.beta_d = self.choice([0.02, 0.05, 0.1, 0.2]), self.maybe(0.2, 0.02)
            # Nothing says which of unlike channels is tested first, and of two it matters little.
            group.staggered = (alike or size == 2) and self.random() < 0.2
            group.test_all_on_failure = group.staggered and self.random() < 0.3
        if needed == 1 and size <= 2 and len(list(group.groups())) == 1 and self.random() < 0.08:
            group.variant = "D" if size == 2 else "D-NT"
        return group if len(group.devices()) <= MOST_DEVICES else self.group(scale, depth)

    def plain(self, scale):
        """One device, for which a vendor may give only a result."""
        device = self.device(scale)
        if self.random() < 0.2:
            device = Device(device.tag, device.du, coverage=self.maybe(0.4, 0.6, 0.9), written="vendor")
        return Group(1, [[device]])

    def function(self, number, demand_mode):
        # One subsystem carries most of the result, so that the others do not hide a fault in it.
        subsystems = [self.group(1) if self.random() < 0.8 else self.plain(1), self.plain(self.choice([0.001, 0.1]))]
        subsystems.append(self.group(0.1) if self.random() < 0.15 else self.plain(0.001))
        subsystems[-1].care.on_detected_fault = "alarm"  # a lone valve cannot trip on its own fault
        care = Care(
            self.choice([6 * MONTH, YEAR, YEAR, 2 * YEAR, 4 * YEAR]), self.choice([None, None, 6 * YEAR, 12 * YEAR])
        )
        care.mttr, care.on_detected_fault = self.choice([8, 24, 72]), self.choice(["alarm", "trip"])
        function = Function(f"SF-TEST-00{number}", subsystems, care, demand_mode)
        function.method = self.choice(["exact", "iec61508", "iec61508", "isa", "srs"])
        if any(_needs_a_mission(group, held) for group, held in function.groups()):
            care.mission_time = care.mission_time or 6 * YEAR
        for device in function.devices():
            if device.written == "vendor":
                device.at_interval_h = care.proof_test_interval * self.choice([1, 1, 2])
        if demand_mode == "low":
            function.test_downtime = self.maybe(0.1 if number == 1 else 0, 1, 8, otherwise=0)
        else:
            function.process_safety_time = self.choice([0.01, 2])
            function.demand_rate = self.maybe(0.5 if demand_mode == "high" else 0, 5, 200)
            for group, _ in function.groups():
                group.fixed_pfd = 0  # a probability has no meaning as a PFH
        return function

    def share(self, first, second):
        """The second function uses a subsystem of the first, or one device of it."""
        position = self.randrange(2)
        subsystem = first.subsystems[position]
        care = subsystem.care.within(first.care)
        care.mission_time, second.care.mission_time = subsystem.care.mission_time, first.care.mission_time
        for group, _ in subsystem.groups():
            group.fixed_pfd = 0  # nothing says whether two functions' fixed probabilities are one event
        shared = replace(subsystem, care=care)
        if subsystem.own_devices() and not subsystem.staggered and not subsystem.variant and self.random() < 0.4:
            shared = Group(1, [[subsystem.own_devices()[0]]], care)
        second.subsystems[position] = shared
        if any(_needs_a_mission(group, held) for group, held in second.groups()):
            first.care.mission_time = second.care.mission_time = first.care.mission_time or 12 * YEAR

    def cause(self, name, others, low_demand):
        cause = Cause(name, self.choice([0.01, 0.1, 0.5] if low_demand else [20, 200, 2000]))
        cause.device = self.choice(["P-1", "P-2"])
        cause.enabling, cause.conditional = self.maybe(0.3, 0.1, otherwise=1), self.maybe(0.3, 0.5, otherwise=1)
        for kind in self.sample(["bpcs", "alarm", "relief", "other"], self.choice([0, 1, 1, 2])):
            acts = self.maybe(1 if kind == "other" else 0.15, "before", "after")
            cause.layers.append(Layer(kind, self.choice([0.1, 0.2]), acts=acts))
        for function in others:
            if self.random() < 0.7:
                acts = self.maybe(0.2 if low_demand else 1, "before", "after")
                cause.layers.append(Layer("sif", self.maybe(0.15, 0.1, 0.01), function, acts))
        self.shuffle(cause.layers)
        return cause

    def hazards(self, plant):
        sized, *others = plant.functions
        for _ in range(self.choice([1, 1, 2])):
            names = self.sample(["Loop fails", "Outlet blocked"], self.choice([1, 1, 2]))
            plant.scenarios.append(Scenario(sized, [self.cause(name, others, sized.low_demand) for name in names]))
        on_demand = [function for function in plant.functions if function.low_demand]
        if on_demand and self.random() < 0.15:
            plant.scenarios.append(Scenario(None, [self.cause("Cooling lost", on_demand, True)]))
        if on_demand and self.random() < 0.3:
            barriers = [Layer(pfd=0.5), *(Layer(function=function) for function in on_demand)]
            self.shuffle(barriers)
            plant.event_trees.append(EventTree(0.1, barriers))


def _needs_a_mission(group, care):
    has_gap = care.proof_test_coverage or any(device.coverage for device in group.own_devices())
    return bool(has_gap or group.care.mission_time)


def plant_of(seed):
    dealer = Dealer(seed)
    functions = [dealer.function(1, dealer.choice(["low", "low", "low", "low", "high", "high", "continuous"]))]
    for number in range(2, dealer.choice([1] * 8 + [2] * 5 + [3]) + 1):
        functions.append(dealer.function(number, "low"))
    if len(functions) > 1 and dealer.random() < 0.4:
        dealer.share(*functions[:2])
    plant = Plant(functions)
    if dealer.random() < 0.06:
        functions[0].min_confidence = dealer.choice([0.7, 0.9])
        for device in functions[0].devices():
            device.error_factor = dealer.choice([2, 3, 10])
    dealer.hazards(plant)
    _bring_to_the_edge(plant, dealer)
    return plant


def _bring_to_the_edge(plant, dealer):
    """Limits are set near the results, where a wrong figure changes a verdict."""
    life, first = Life(plant), plant.functions[0]
    for function in plant.functions:
        orders = -math.log10(life.result(function) * dealer.choice([1.1, 2]))
        function.sil = min(max(int(orders) - (0 if function.low_demand else 4), 1), 3)
    if first.low_demand and dealer.random() < 0.25:
        factor = min(1.05 / demand_rate(life, first), 1000)
        for source in [*plant.causes(), *plant.event_trees]:
            source.frequency = float(f"{source.frequency * factor:.4g}")
    for scenario in plant.scenarios:
        scenario.tolerable = min(
            float(f"{residual(life, scenario) * dealer.choice([0.9, 1.3, 2, 5, 10, 10, 20]):.3g}"), 0.04
        )
