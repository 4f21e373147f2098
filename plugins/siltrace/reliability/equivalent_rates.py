"""For the shape of PFD(t): faults build up between tests, also behind a vendor's average."""

from dataclasses import replace

from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Channel, Device, Group


def with_equivalent_rate(group: Group, device: Device) -> Device:
    """A device with a vendor's PFDavg, as the λDU that gives the same average under its group's tests."""
    if not device.certified_pfd:
        return device
    du = 2 * group.with_missed_faults(device) / group.weighted_interval_h(device)
    return device._replace(rates=Rates(du=du), certified_pfd=None, certified_pfh=None)


def with_equivalent_rates(group: Group) -> Group:
    """The same for each device, here and in every nested group."""
    if not group.certified_devices:
        return group
    channels: list[Channel] = []
    for channel in group.channels:
        if isinstance(channel, Group):
            channels.append(with_equivalent_rates(channel))
        else:
            channels.append(tuple(with_equivalent_rate(group, device) for device in channel))
    return replace(group, channels=tuple(channels))
