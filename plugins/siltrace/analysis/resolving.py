"""From a function's voting groups, as they are written, to subsystems with their devices and settings."""

from dataclasses import replace

from siltrace.analysis import variants
from siltrace.analysis.common_cause import effective_beta
from siltrace.analysis.hardware import Inventory, assumed, least_favourable
from siltrace.analysis.settings import SETTING_KEYS, giver_of, settings_along
from siltrace.analysis.sizes import is_within_limits
from siltrace.analysis.subsystem import Series, Subsystem
from siltrace.analysis.timing import in_high_demand, without_slow_diagnostics
from siltrace.analysis.unknowns import stated_or
from siltrace.model.evidence import PriorUse
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference
from siltrace.reliability.structure import SWITCH_OVER_SUCCESS

Nesting = tuple[VotingGroup, ...]
"""A group, and then the groups around it, out to the subsystem."""


def subsystems_of(function: Function, inventory: Inventory) -> tuple[Subsystem, ...]:
    """A function's subsystems, ready to calculate; none if it is too large for that."""
    if not is_within_limits(function):
        return ()
    subsystems = []
    for spec, name in zip(function.subsystems, function.subsystem_names(), strict=True):
        subsystem = _resolve((spec,), function, name, inventory)
        subsystems.append(variants.with_channel_limit(_with_timely_diagnostics(subsystem, function)))
    return tuple(subsystems)


def _with_timely_diagnostics(subsystem: Subsystem, function: Function) -> Subsystem:
    """The subsystem without credit for diagnostics that come too late."""
    subsystem = variants.with_devices(
        subsystem, lambda group, device: without_slow_diagnostics(device, group.settings.mttr)
    )
    if function.low_demand:
        return subsystem
    is_alone = subsystem.fault_tolerance == 0
    if not (function.process_safety_time or function.demand_rate or function.demand_mode == "continuous"):
        subsystem = variants.counting_late_dd(subsystem, False)
    return variants.with_devices(
        subsystem,
        lambda group, device: in_high_demand(device, function, trips=group.trips_on_detected_fault, is_alone=is_alone),
    )


def _resolve(nesting: Nesting, function: Function, name: str, inventory: Inventory) -> Subsystem:
    spec, outermost = nesting[0], nesting[-1]
    chain = (*nesting, function)
    knows_inherited = all(giver_of(key, chain).knows(key) for key in SETTING_KEYS)
    return Subsystem(
        spec,
        name,
        outermost.role,
        spec.vote,
        _channels(nesting, function, name, inventory),
        effective_beta(spec, outermost.role),
        settings=settings_along(chain),
        knows_settings=spec.knows("beta_d", "staggered", "test_all_on_failure", "switch_over") and knows_inherited,
        keeps_interval=giver_of("proof_test_interval", chain) is not function,
        route=spec.route.removesuffix("-2016"),
        switch_over=stated_or(spec.switch_over, SWITCH_OVER_SUCCESS),
        test_all_on_failure=spec.test_all_on_failure,
        second_shutoff=_second_shutoff(nesting, function),
        prior_use=_prior_use(nesting),
        fixed_pfd=_fixed_pfd(spec, function),
    )


def _fixed_pfd(spec: VotingGroup, function: Function) -> float | None:
    if spec.lacks("fixed_pfd"):
        return 0.0
    if spec.fixed_pfd is None or not function.low_demand or function.target_pfh:
        return None
    return spec.fixed_pfd.value


def _second_shutoff(nesting: Nesting, function: Function) -> tuple[Reference, ...]:
    for group in nesting:
        if group.second_shutoff:
            return group.second_shutoff
    return function.second_shutoff


def _prior_use(nesting: Nesting) -> PriorUse | str:
    for group in nesting:
        if group.prior_use:
            return group.prior_use
    return ""


def _channels(nesting: Nesting, function: Function, name: str, inventory: Inventory) -> tuple[Series | Subsystem, ...]:
    spec = nesting[0]
    if spec.lacks("channels") and spec.design:
        designed = variants.design_channels(spec, name)
        if not function.is_designed:
            return designed
        # The missing channels have their own finding, and the real devices' types are unknown.
        return tuple((replace(device, knows_type_and_sc=False),) for (device,) in designed)
    channels: list[Series | Subsystem] = []
    for number, channel in enumerate(spec.channels, 1):
        if isinstance(channel, VotingGroup):
            inner_name = channel.name or f"{name}, group {number}"
            channels.append(_resolve((channel, *nesting), function, inner_name, inventory))
        else:
            channels.append(_series(channel, spec, function, inventory))
    return tuple(channels)


def _series(tags: tuple[Reference, ...], spec: VotingGroup, function: Function, inventory: Inventory) -> Series:
    """A channel's devices. At the specification stage, `design` stands in while none of them has rates."""
    devices = tuple(map(inventory.hardware, tags))
    is_pending = function.stage == "specification" and all(device.basis == "missing" for device in devices)
    if not is_pending:
        return devices
    if spec.design is None:
        if spec.knows("design"):
            return devices
        return tuple(replace(device, basis="lost") for device in devices)
    stand_in = assumed(spec.design, "+".join(tag.key for tag in tags), " + ".join(tag.text for tag in tags))
    # A BOM may already say more of these devices than `design` assumes.
    device_type, sc = least_favourable((stand_in, *devices))
    return (replace(stand_in, type=device_type, sc=sc),)
