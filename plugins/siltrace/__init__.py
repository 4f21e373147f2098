"""Functional-safety documentation as code. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from siltrace.version import __version__

if TYPE_CHECKING:
    from siltrace.assessment import Assessment, load
    from siltrace.model.findings import CannotRun, Finding
    from siltrace.operation.alert import Alert
    from siltrace.operation.status import Status
    from siltrace.reliability.exact import TooComplex, pfd_curve
    from siltrace.reliability.methods import pfd_avg, pfh
    from siltrace.reliability.rates import Rates
    from siltrace.reliability.spurious import spurious_trip_rate
    from siltrace.reliability.structure import Device, Group, Voting

__all__ = [
    "Alert",
    "Assessment",
    "CannotRun",
    "Device",
    "Finding",
    "Group",
    "Rates",
    "Status",
    "TooComplex",
    "Voting",
    "__version__",
    "load",
    "pfd_avg",
    "pfd_curve",
    "pfh",
    "spurious_trip_rate",
]

_HOMES = {
    "assessment": ("Assessment", "load"),
    "model.findings": ("CannotRun", "Finding"),
    "operation.alert": ("Alert",),
    "operation.status": ("Status",),
    "reliability.exact": ("TooComplex", "pfd_curve"),
    "reliability.methods": ("pfd_avg", "pfh"),
    "reliability.rates": ("Rates",),
    "reliability.spurious": ("spurious_trip_rate",),
    "reliability.structure": ("Device", "Group", "Voting"),
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `siltrace --help` does not wait for NumPy.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"siltrace.{module}"), name)
    raise AttributeError(f"module 'siltrace' has no attribute {name!r}")
