"""The step from a device's data to its rates in service."""

from collections.abc import Iterator

from siltrace.analysis.certified import figure_of
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.service_factors import as_in_its_source, factor_of
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.reliability.working import figure
from siltrace.views import document as doc
from siltrace.views.document import Block


def _figures(device: Hardware) -> dict[str, float | None]:
    if certified := figure_of(device):
        return {"PFDavg": certified.pfd_avg, "PFH": certified.pfh}
    if rates := device.rates:
        return {"λDU": rates.du, "λDD": rates.dd, "λS": rates.safe}
    return {}


def _products(device: Hardware) -> Iterator[str]:
    in_service = _figures(device)
    for name, written in _figures(as_in_its_source(device)).items():
        if written:
            yield f"{name} = {factor_of(device):g} × {figure(written)} = {figure(in_service[name] or 0.0)}"


def _with_a_factor(assessment: Assessment, function: Function) -> list[Hardware]:
    subsystems = assessment.analysis.verifications[function].subsystems
    devices = {device.key: device for subsystem in subsystems for device in subsystem.devices}
    return [device for device in devices.values() if factor_of(device) != 1]


def included_factors(assessment: Assessment, function: Function) -> list[Block]:
    """Why the function's rates are not those of the tables that they come from."""
    factors = [f"{factor_of(device):g} for {device.tag}" for device in _with_a_factor(assessment, function)]
    return [doc.note(f"The rates include service factors: {', '.join(factors)}.")] if factors else []


def service_factors(assessment: Assessment, function: Function) -> list[Block]:
    """A line for each device that has one."""
    return [
        doc.Paragraph(f"{device.tag} has a service factor, so it counts with {'; '.join(_products(device))}.")
        for device in _with_a_factor(assessment, function)
        if any(_products(device))
    ]
