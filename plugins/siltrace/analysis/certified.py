"""What a vendor's data row certifies: a SIL for the device, or a PFDavg or PFH in place of its rates."""

from siltrace.analysis.hardware import Hardware
from siltrace.model.rows import CertifiedFigure, DeviceCertificate
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Device

_CERTIFICATE_COLUMNS = ("certified_sil", "certificate_issuer", "certificate_number", "valid_until")


def certificate_of(device: Hardware) -> DeviceCertificate | None:
    """The certificate in its data row, whole or not."""
    if device.record is None:
        return None
    return device.record.row.certificate


def knows_certificate(device: Hardware) -> bool:
    """False where a reported mistake may hide its certificate, or a part of it."""
    if device.basis == "lost":
        return False
    return device.record is None or device.record.row.unread.isdisjoint(_CERTIFICATE_COLUMNS)


def figure_of(device: Hardware) -> CertifiedFigure | None:
    """The vendor's PFDavg or PFH, if the device stands on that and not on rates."""
    if device.basis != "data" or device.rates is not None or device.record is None:
        return None
    return device.record.row.certified


def is_proof_tested(device: Hardware) -> bool:
    """Whether a full step names it. Without one, its faults stay until the end of the mission."""
    return any(not step.row.partial and step.row.coverage > 0 for step in device.steps)


def lasts_the_mission(figure: CertifiedFigure, mission_time_h: float | None) -> bool:
    """Whether the PFDavg holds with no proof test at all."""
    if figure.at_interval_h is None or mission_time_h is None:
        return False
    return not exceeds(mission_time_h, figure.at_interval_h)


def as_certified(
    device: Hardware, figure: CertifiedFigure, mission_time_h: float | None, coverage: float
) -> Device | None:
    """The device for the equations; None if no figure of it can hold. `coverage` is that of its proof test."""
    numbers = Device(device.tag, Rates(), certified_pfh=figure.pfh)
    if lasts_the_mission(figure, mission_time_h):
        numbers = numbers._replace(certified_pfd=figure.pfd_avg)
    elif figure.at_interval_h is not None and is_proof_tested(device) and (coverage == 1 or mission_time_h):
        numbers = numbers._replace(
            certified_pfd=figure.pfd_avg, certified_up_to_h=figure.at_interval_h, proof_test_coverage=coverage
        )
    return numbers if numbers.is_certified else None


def equivalent_rate(figure: CertifiedFigure) -> float:
    """About the λDU that would give this figure. It only ranks uncertain data, and enters no result."""
    return figure.pfh or 2 * (figure.pfd_avg or 0.0) / (figure.at_interval_h or HOURS_PER_YEAR)
