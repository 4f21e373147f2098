"""The class of each device: what its rows and its tag say that it is."""

from typing import NamedTuple

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.plant import Plant
from siltrace.model.device_classes import class_by_letters
from siltrace.model.findings import Location


class Classing(NamedTuple):
    """One statement of a device's class."""

    name: str
    said_by: str
    """In words that fit a message."""
    where: Location


def _role(plant: Plant, key: str) -> str | None:
    return next((plant.devices(function)[key].role for function in plant.users(key)), None)


def _classings(plant: Plant, key: str) -> list[Classing]:
    parts = plant.parts[key]
    found = []
    for row in (*(part.row for part in parts), *(row for _, row in plant.data_by_tag.get(key, ()))):
        if row.device_class:
            found.append(Classing(row.device_class, f"its row ({row.at('device_class')})", row.at("device_class")))
    by_letters = None if found else class_by_letters(parts[0].tag.text, _role(plant, key))
    for _, row in plant.data_by_model.get(plant.model_of(key), ()):
        if row.device_class:
            where = row.at("device_class")
            found.append(Classing(row.device_class, f"its model, {row.name} ({where})", where))
    # A gas detector is tagged as an analyser's transmitter, so those letters do not contradict its model.
    if by_letters and not (by_letters == "transmitter" and found and found[0].name == "detector"):
        found.append(Classing(by_letters, "its letters", parts[0].tag.where))
    return found


def _all_classings(analysis: Analysis) -> dict[str, list[Classing]]:
    return {key: _classings(analysis.plant, key) for key in analysis.plant.parts}


def classings_of(analysis: Analysis, key: str) -> list[Classing]:
    """All that is said of a BOM device's class. The first holds."""
    return analysis.remembered(_all_classings).get(key, [])


def class_of(analysis: Analysis, key: str) -> str | None:
    return next((classing.name for classing in classings_of(analysis, key)), None)
