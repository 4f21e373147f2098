"""Credit for what a third party certifies: a group's or a device's SIL, and a device's PFDavg or PFH."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import certificate_of, figure_of, knows_certificate, lasts_the_mission
from siltrace.analysis.claims.claim import Claim, unsupported
from siltrace.analysis.constraints import architecture_of, device_sil, has_group_certificate
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.service_factors import as_in_its_source
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.evidence import Certificate
from siltrace.model.findings import quoted
from siltrace.model.function import Function
from siltrace.model.rows import DataRow, DeviceCertificate

_CERTIFICATE_LINES = "certificate: {issuer: TBD, number: TBD}"
_CERTIFICATE_CELLS = "| Certified SIL | Certificate issuer | Certificate number |\n|---|---|---|\n| TBD | TBD | TBD |"


def _paper_fault(analysis: Analysis, certificate: Certificate | DeviceCertificate) -> str:
    """Why a certificate cannot be looked up, or holds no longer; empty if it can and does."""
    if not certificate.issuer or not any(map(str.isdigit, certificate.number)):
        return "The certificate lacks its issuer or its number."
    if certificate.valid_until and certificate.valid_until < analysis.today:
        return f"The certificate expired on {certificate.valid_until}."
    return ""


def _beyond_its_figures(claimed_sil: int | None, sil_1h: int | None) -> str:
    if claimed_sil and sil_1h is not None and claimed_sil >= sil_1h + 2:
        return f"It claims SIL {claimed_sil}, but by route 1H the same figures allow {display.sil(sil_1h)}."
    return ""


def _certificate_text(certificate: Certificate | DeviceCertificate | str) -> str:
    if isinstance(certificate, str):
        return certificate
    validity = f", valid until {certificate.valid_until}" if certificate.valid_until else ""
    return f"Certificate {certificate.number or '?'} of {certificate.issuer or '?'}{validity}"


def _on_route_1h(group: Subsystem, verification: Verification) -> Verification:
    return verification.with_group(group, replace(group, route="1H"))


def _group_fault(analysis: Analysis, function: Function, group: Subsystem) -> str:
    """Why the group's certificate does not support the route; empty if it does."""
    certificate = group.spec.certificate
    if isinstance(certificate, str):
        return f"{quoted(certificate)} is free text, and names no issuer and number that can be looked up."
    if certificate.origin.unread or certificate.origin.has_unknown_key:
        return ""  # the mistake has a finding of its own
    if fault := _paper_fault(analysis, certificate):
        return fault
    for channel in group.series():
        if len(channel) > 1:
            return f"One certificate cannot cover {display.listed(device.tag for device in channel)} together."
    if len({(analysis.plant.model_of(device.key), device.rates, figure_of(device)) for device in group.devices}) > 1:
        return "One certificate cannot cover channels of unlike devices."
    if group.with_figures:
        return ""  # there is no SFF to hold it against
    return _beyond_its_figures(group.spec.certified_sil, architecture_of(group, low_demand=function.low_demand).sil_1h)


def _group_claim(analysis: Analysis, function: Function, group: Subsystem) -> Claim:
    where, gap = group.spec.at("certificate"), None
    if fault := _group_fault(analysis, function, group):
        problem = f"{group.name} takes route `certified`. {fault}"
        hint = "Give the group a valid certificate for its one device, or take another route."
        gap = unsupported(function, group.name, where, problem, hint, _CERTIFICATE_LINES)
    credit = f"{group.name} is certified for {display.sil(group.spec.certified_sil)}"
    evidence = _certificate_text(group.spec.certificate)
    return Claim(credit, evidence, function, where, without=partial(_on_route_1h, group), gap=gap)


def _without_certificate(row: DataRow, verification: Verification) -> Verification:
    uncertified = replace(row, certificate=None)

    def changed(_: Subsystem, device: Hardware) -> Hardware:
        if device.record is None or device.record.row is not row:
            return device
        return replace(device, record=device.record._replace(row=uncertified))

    return verification.with_devices(changed)


def _device_fault(analysis: Analysis, certificate: DeviceCertificate, devices: list[Hardware]) -> str:
    """Why a data row's certificate does not support its devices; empty if it does."""
    if not all(map(knows_certificate, devices)):
        return ""  # the mistake has a finding of its own
    if certificate.sil is None:
        return "The certificate lacks its Certified SIL."
    if fault := _paper_fault(analysis, certificate):
        return fault
    for device in devices:
        if not figure_of(device) and (fault := _beyond_its_figures(certificate.sil, device_sil(device))):
            return fault
    return ""


def _device_claim(analysis: Analysis, devices: list[Hardware]) -> Claim:
    """For the devices of one data row. Its gap names no function, so that it is one finding for all of them."""
    record, certificate = devices[0].record, certificate_of(devices[0])
    assert record is not None
    assert certificate is not None
    data, row = record
    where, gap = row.at("certified_sil"), None
    if fault := _device_fault(analysis, certificate, devices):
        problem = f"{row.name} stands on its certificate, under route `certified`. {fault}"
        hint = "Give its row a valid certificate. Or clear those cells, so that it is judged by route 1H."
        gap = unsupported(data, row.name, where, problem, hint, _CERTIFICATE_CELLS)
    level = display.sil(certificate.sil) if certificate.sil else "an unstated SIL"
    credit = f"Certified for {level}: {display.listed((device.tag for device in devices), 4)}"
    return Claim(credit, _certificate_text(certificate), data, where, partial(_without_certificate, row), gap=gap)


def certificate_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    verification = analysis.verifications[function]
    if verification.is_sil_a:
        return
    by_row: dict[DataRow, list[Hardware]] = {}
    for group in verification.groups:
        if group.route != "certified":
            continue
        if group.spec.certificate:
            yield _group_claim(analysis, function, group)
        elif not has_group_certificate(group):
            for device in group.own_devices:
                if device.record and certificate_of(device):
                    by_row.setdefault(device.record.row, []).append(device)
    for devices in by_row.values():
        yield _device_claim(analysis, devices)


def figure_claims(analysis: Analysis, function: Function) -> Iterator[Claim]:
    """Each vendor's result that stands in place of rates. Where it does not hold, `no-failure-data` says so."""
    for group in analysis.verifications[function].groups:
        for device in group.own_devices:
            figure = figure_of(as_in_its_source(device))
            if figure is None or device.record is None:
                continue
            data, row = device.record
            if function.low_demand and figure.pfd_avg is not None:
                credit = f"The vendor's PFDavg of {display.scientific(figure.pfd_avg)} for {device.tag}"
                evidence = f"Stated for up to {display.duration(figure.at_interval_h)} between tests"
                if lasts_the_mission(figure, group.settings.mission_time):
                    evidence += f"; the mission time is {display.duration(group.settings.mission_time)}"
            elif not function.low_demand and figure.pfh is not None:
                credit = f"The vendor's PFH of {display.scientific(figure.pfh)} for {device.tag}"
                evidence = "Stated in its data row"
            else:
                continue
            yield Claim(credit, evidence, data, row.at(), otherwise="It would have no failure data.")
