"""How much of each function's result is owed to each device model."""

from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.certified import figure_of
from siltrace.analysis.hardware import Hardware
from siltrace.analysis.plant import DeviceModel, Plant
from siltrace.analysis.subsystem import Subsystem
from siltrace.analysis.verification import Verification
from siltrace.model.function import Function
from siltrace.reliability.rates import Rates

Shares = dict[Function, float | None]


def devices_of(plant: Plant, model: DeviceModel, function: Function) -> list[str]:
    """The keys of the model's devices in the function's channels."""
    return [key for key in plant.devices(function) if plant.model_of(key) == model.key]


def shares_of(analysis: Analysis, model: DeviceModel) -> Shares:
    """The model's share of the result of each function that rests on it."""
    return analysis.remembered(_all_shares)[model.key]


def _all_shares(analysis: Analysis) -> dict[str, Shares]:
    shares: dict[str, Shares] = {}
    for model in analysis.plant.models.values():
        shares[model.key] = {}
        for function in model.functions:
            devices = devices_of(analysis.plant, model, function)
            shares[model.key][function] = share_of(analysis.verifications[function], devices)
    return shares


def share_of(verification: Verification, devices: list[str]) -> float | None:
    """The part of the function's result that would go if these devices never failed."""

    def changed(group: Subsystem, device: Hardware) -> Hardware:
        return _never_failing(device) if device.key in devices else device

    result = verification.result()
    if not result:
        return None
    without = verification.with_devices(changed).result()
    if without is None:
        return None
    return max(1 - without / result, 0.0)


def _never_failing(device: Hardware) -> Hardware:
    if figure_of(device):
        return replace(device, rates=Rates())
    return replace(device, rates=device.rates and device.rates._replace(dd=0.0, du=0.0), late_dd=0.0)


def contributions(analysis: Analysis) -> dict[str, float]:
    """By a model's key, its part of the sum of all results, each taken as a share of its limit."""
    used = {
        function: 1 - found.margin for function, found in analysis.verifications.items() if found.margin is not None
    }
    total = sum(used.values())
    parts = {}
    for model in analysis.plant.models.values():
        part = sum((share or 0.0) * used.get(function, 0.0) for function, share in shares_of(analysis, model).items())
        if part:
            parts[model.key] = part / total
    return parts
