"""The cells of failure data that come from a certificate: who issued it, and the PFDavg or PFH that it states."""

from siltrace.model import quantities
from siltrace.model.dates import read_date
from siltrace.model.fields import is_evidence
from siltrace.model.findings import BadInput, quoted
from siltrace.model.rows import CertifiedFigure, DeviceCertificate
from siltrace.reading.tables.cells import Cells

CERTIFIED_FIGURES = ("pfd_avg", "at_interval", "pfh")
CERTIFICATE = ("certified_sil", "certificate_issuer", "certificate_number", "valid_until")


def certificate(cells: Cells) -> DeviceCertificate | None:
    stated = {column: text for column in CERTIFICATE if is_evidence(text := cells.standing_text(column))}
    if not stated:
        return None
    sil = cells.read("certified_sil", quantities.level) if "certified_sil" in stated else None
    valid_until = cells.read("valid_until", read_date) if "valid_until" in stated else None
    if not cells.unread.isdisjoint(CERTIFICATE):
        sil = None  # a certificate that may have expired supports nothing
    issuer, number = stated.get("certificate_issuer", ""), stated.get("certificate_number", "")
    return DeviceCertificate(sil, issuer, number, valid_until)


def stands_for_rates(cells: Cells) -> bool:
    """Whether the row is to be read for a PFDavg or PFH. Where it has rates too, those count."""
    if cells.has_rates:
        return False
    has_rate_column = not cells.table.columns.keys().isdisjoint(("du", "rate", "b10d"))
    return any(map(cells.text, CERTIFIED_FIGURES)) or not has_rate_column


def figure(cells: Cells) -> CertifiedFigure | None:
    if not cells.text("pfh"):
        column = "pfd_avg" if "pfd_avg" in cells.table.columns else "pfh"
        cells.require(column, "Give the vendor's PFDavg or PFH, or the device's failure rates.")
    pfd_avg = cells.quantity("pfd_avg", _pfd_avg)
    if pfd_avg is not None:
        cells.require("at_interval", "Give the proof test interval for which the vendor states this PFDavg.")
    read = CertifiedFigure(pfd_avg, cells.quantity("at_interval", _interval), cells.quantity("pfh", _pfh))
    return read if cells.unread.isdisjoint(CERTIFIED_FIGURES) else None


def _pfd_avg(text: str, header_unit: str, decimal_mark: str) -> float:
    value = quantities.number(text, decimal_mark)
    if not 0 < value <= 1:
        raise BadInput(f"{quoted(text)} is not a probability above 0 and up to 1.", "Write it like 4.0E-05.")
    return value


def _interval(text: str, header_unit: str, decimal_mark: str) -> float:
    return quantities.positive(quantities.duration(text, header_unit, decimal_mark))


def _pfh(text: str, header_unit: str, decimal_mark: str) -> float:
    return quantities.positive(quantities.failure_rate(text, header_unit, decimal_mark))
