"""A small plant as plain facts. Rates of devices are in FIT, times in hours and frequencies per year."""

from dataclasses import dataclass, field, replace

FIT, MONTH, YEAR = 1e-9, 730, 8760


@dataclass
class Device:
    tag: str
    du: float
    dd: float = 0
    safe: float = 6000
    coverage: float | None = None
    service_factor: float = 1
    written: str = "tag"
    """`tag` or `model` for a data row, `fmea` for its model's worksheet, or `vendor` for a PFDavg or PFH."""
    diagnostic_h: float = 0
    """How often its diagnostic runs. Only a worksheet can say so."""
    error_factor: float | None = None
    at_interval_h: float | None = None
    """The interval for which a vendor gives its PFDavg."""


@dataclass
class Care:
    """How devices are looked after. Each field is named as its key, and None is inherited."""

    proof_test_interval: float | None = None
    mission_time: float | None = None
    mttr: float | None = None
    mrt: float | None = None
    on_detected_fault: str | None = None
    proof_test_coverage: float | None = None
    partial_test_interval: float | None = None
    partial_test_coverage: float | None = None

    def stated(self):
        return {key: value for key, value in vars(self).items() if value is not None}

    def within(self, outer):
        return replace(outer, **self.stated())


@dataclass
class Group:
    """`needed` of its channels must work. A channel is a list of devices in series, or a group."""

    needed: int
    channels: list
    care: Care = field(default_factory=Care)
    beta: float = 0
    beta_d: float | None = None
    staggered: bool = False
    test_all_on_failure: bool = False
    variant: str = ""
    fixed_pfd: float = 0

    @property
    def redundant(self):
        return self.needed < len(self.channels)

    def groups(self, around=None):
        """Itself and each group inside it, with the care that holds there."""
        care = self.care.within(around or Care())
        yield self, care
        for channel in self.channels:
            if isinstance(channel, Group):
                yield from channel.groups(care)

    def own_devices(self):
        return [device for channel in self.channels if isinstance(channel, list) for device in channel]

    def devices(self):
        return [device for group, _ in self.groups() for device in group.own_devices()]


@dataclass
class Function:
    id: str
    subsystems: list
    care: Care
    demand_mode: str = "low"
    method: str = "exact"
    sil: int = 1
    target: float | None = None
    test_downtime: float = 0
    process_safety_time: float | None = None
    demand_rate: float | None = None
    min_confidence: float | None = None

    @property
    def low_demand(self):
        return self.demand_mode == "low"

    def groups(self):
        return [pair for subsystem in self.subsystems for pair in subsystem.groups(self.care)]

    def devices(self):
        return [device for subsystem in self.subsystems for device in subsystem.devices()]


@dataclass
class Layer:
    """A protection layer or a barrier: one with a fixed probability, or a function."""

    type: str = "other"
    pfd: float | None = None
    function: Function | None = None
    acts: str | None = None

    @property
    def acts_first(self):
        return self.acts == "before" if self.acts else self.type != "relief"


@dataclass
class Cause:
    name: str
    frequency: float
    device: str = "P-1"
    layers: list = field(default_factory=list)
    enabling: float = 1
    conditional: float = 1


@dataclass
class Scenario:
    function: Function | None
    causes: list
    tolerable: float = 1e-3


@dataclass
class EventTree:
    frequency: float
    barriers: list


@dataclass
class Plant:
    functions: list
    scenarios: list = field(default_factory=list)
    event_trees: list = field(default_factory=list)

    def devices(self):
        return list({device.tag: device for function in self.functions for device in function.devices()}.values())

    def causes(self):
        return [cause for scenario in self.scenarios for cause in scenario.causes]
