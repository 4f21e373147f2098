"""A voting group as it would be with one thing changed: for what-ifs, and for the corrections to what is written."""

from collections.abc import Callable
from dataclasses import replace

from siltrace.analysis.hardware import Hardware, assumed
from siltrace.analysis.subsystem import Series, Subsystem
from siltrace.model.function import VotingGroup
from siltrace.model.rows import ModeRow
from siltrace.reliability.structure import MAX_UNLIKE_CHANNELS


def with_channel_limit(group: Subsystem) -> Subsystem:
    """The same structure, with each vote marked that is too large for its unlike channels."""
    if all(len(one.channels) <= MAX_UNLIKE_CHANNELS for one in group.groups()):
        return group
    is_past = len(group.channels) > MAX_UNLIKE_CHANNELS and group.odd_channel() is not None
    return replace(_with_inner(group, with_channel_limit), has_too_many_unlike=is_past)


def as_designed(group: Subsystem) -> Subsystem | None:
    """The same group on the rates that the SRS assumes."""
    if group.spec.design:
        return replace(group, channels=design_channels(group.spec, group.name), has_too_many_unlike=False)
    inner = []
    for channel in group.channels:
        if not isinstance(channel, Subsystem) or (designed := as_designed(channel)) is None:
            return None
        inner.append(designed)
    if not inner:
        return None
    return replace(group, channels=tuple(inner))


def _with_inner(group: Subsystem, change: Callable[[Subsystem], Subsystem]) -> Subsystem:
    """The same group, with each group directly inside it as `change` gives it."""
    channels = list(group.channels)
    for position, channel in enumerate(channels):
        if isinstance(channel, Subsystem):
            channels[position] = change(channel)
    return replace(group, channels=tuple(channels))


def with_interval(group: Subsystem, hours: float) -> Subsystem:
    """The group if the function had another proof test interval."""
    if group.keeps_interval:
        return group
    changed = _with_inner(group, lambda inner: with_interval(inner, hours))
    return replace(changed, settings=replace(group.settings, proof_test_interval=hours))


def without_downtime(group: Subsystem) -> Subsystem:
    """The group if the function were tested with the plant stopped."""
    changed = _with_inner(group, without_downtime)
    return replace(changed, settings=replace(group.settings, test_downtime=None))


def without_fixed_pfd(group: Subsystem) -> Subsystem:
    """The failures of its devices alone."""
    return replace(_with_inner(group, without_fixed_pfd), fixed_pfd=0.0)


def counting_late_dd(group: Subsystem, counts: bool) -> Subsystem:
    return replace(_with_inner(group, lambda inner: counting_late_dd(inner, counts)), counts_late_dd=counts)


def with_mission_time(group: Subsystem, hours: float) -> Subsystem:
    """The group, and those in it that state none of their own, with another mission time."""
    changed = _with_inner(group, lambda inner: inner if inner.spec.mission_time else with_mission_time(inner, hours))
    return replace(changed, settings=replace(group.settings, mission_time=hours))


def with_dc(group: Subsystem, row: ModeRow, dc: float) -> Subsystem:
    return with_devices(group, lambda _, device: device.with_dc(row, dc))


def with_devices(group: Subsystem, change: Callable[[Subsystem, Hardware], Hardware]) -> Subsystem:
    """The same structure, with each device as `change` gives it for the group that it stands in."""
    channels: list[Series | Subsystem] = []
    for channel in group.channels:
        if isinstance(channel, Subsystem):
            channels.append(with_devices(channel, change))
        else:
            channels.append(tuple(change(group, device) for device in channel))
    # An unchanged group keeps the figures that it has already worked out.
    if tuple(channels) == group.channels:
        return group
    return replace(group, channels=tuple(channels))


def with_group(group: Subsystem, old: Subsystem, new: Subsystem) -> Subsystem:
    """The same structure with one group, at any depth, replaced."""
    if group is old:
        return new
    if not any(one is old for one in group.groups()):
        return group
    return _with_inner(group, lambda inner: with_group(inner, old, new))


def design_channels(spec: VotingGroup, name: str) -> tuple[Series, ...]:
    """A stand-in device for each channel, on the rates that the SRS assumes."""
    assert spec.design is not None
    channels = []
    for number in range(1, spec.vote.n + 1):
        label = f"{name} {number}" if spec.vote.n > 1 else name
        # The identity keeps the channels of two groups of the same name apart.
        channels.append((assumed(spec.design, f"{label} {id(spec)}", f"{label} (design)"),))
    return tuple(channels)
