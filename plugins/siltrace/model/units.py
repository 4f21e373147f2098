"""The units of process quantities. Only a spelling that is listed here is ever converted."""

from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from siltrace.model.quantities import hours_in

Datum = Literal["", "gauge", "absolute"]
ATMOSPHERE_BAR = 1.01325


class KnownUnit(NamedTuple):
    dimension: str
    name: str
    """As Pint spells it."""
    datum: Datum = ""
    """What a pressure is measured from, if its unit says so."""


def _per_time(amounts: dict[str, str]) -> dict[str, str]:
    times = {"s": "second", "min": "minute", "h": "hour", "hr": "hour", "d": "day", "day": "day"}
    return {f"{amount}/{time}": f"{name}/{per}" for amount, name in amounts.items() for time, per in times.items()}


def _same(spellings: str) -> dict[str, str]:
    return {spelling: spelling for spelling in spellings.split()}


_PRESSURES = _same("bar mbar Pa hPa kPa MPa psi") | {
    "inH2O": "inH2O",
    "inWC": "inH2O",
    "mmH2O": "mmH2O",
    "mmWC": "mmH2O",
    "mmHg": "mmHg",
    "inHg": "inHg",
    "kg/cm2": "kgf/cm**2",
    "kgf/cm2": "kgf/cm**2",
}
_VOLUMES = {"m3": "m**3", "l": "liter", "ft3": "ft**3", "bbl": "oil_barrel", "USgal": "gallon"}
_MASSES = _same("g kg lb") | {"t": "tonne", "tonne": "tonne", "tonnes": "tonne"}
_METRES = dict.fromkeys(("metre", "metres", "meter", "meters"), "m")
_SPELLINGS = {
    "length": _same("m cm mm km µm ft") | _METRES | {"um": "µm", "feet": "ft", "in": "inch", "inch": "inch"},
    "temperature": dict.fromkeys(("°C", "degC", "C"), "degC")
    | dict.fromkeys(("°F", "degF", "F"), "degF")
    | {"K": "kelvin"},
    "pressure": _PRESSURES,
    "volume": _VOLUMES,
    "mass": _MASSES,
    "volume flow": _per_time(_VOLUMES) | {"USgpm": "gallon/minute", "bpd": "oil_barrel/day"},
    "normal volume flow": _per_time({"Nm3": "m**3"}),
    "mass flow": _per_time(_MASSES),
    "velocity": _same("m/s mm/s ft/s") | {"in/s": "inch/s"},
    "rotational speed": {"rpm": "rpm", "r/min": "rpm"},
    "frequency": _same("Hz kHz"),
    "current": _same("A mA kA"),
    "voltage": _same("V mV kV"),
    "power": _same("W kW MW"),
    "force": _same("N kN"),
    "percentage": {"%": "percent"},
    "concentration": {"ppm": "ppm"},
    "share of the LEL": {"%LEL": "percent"},
    "share by volume": {"vol%": "percent", "%vol": "percent"},
}
_DATUMS: dict[str, Datum] = {"g": "gauge", "(g)": "gauge", "gauge": "gauge"}
_DATUMS |= dict.fromkeys(("a", "(a)", "abs", "(abs)", "absolute"), "absolute")
_LOOK_ALIKES = str.maketrans({"²": "2", "³": "3", "₂": "2", "º": "°", "˚": "°", "μ": "µ", "℃": "°C", "℉": "°F"})


def plain_spelling(text: str) -> str:
    """`bar (g)` is `bar(g)`, and `m³/h` is `m3/h`."""
    return "".join(text.translate(_LOOK_ALIKES).replace("^", "").split())


@cache
def _known() -> dict[str, KnownUnit]:
    units = {
        spelling: KnownUnit(dimension, name)
        for dimension, spellings in _SPELLINGS.items()
        for spelling, name in spellings.items()
    }
    for spelling, name in _PRESSURES.items():
        units |= {spelling + mark: KnownUnit("pressure", name, datum) for mark, datum in _DATUMS.items()}
    return units


@cache
def _in_any_case() -> dict[str, KnownUnit]:
    """Not where the case tells two units apart: mPa is not MPa, and nm3 is not Nm3."""
    return {
        spelling.lower(): unit
        for spelling, unit in _known().items()
        if (len(spelling) > 2 and not spelling.startswith(("M", "N"))) or spelling in ("l", "ft", "kg", "°C", "°F")
    }


@lru_cache(maxsize=4096)
def unit_named(text: str) -> KnownUnit | None:
    """None for a unit that is unknown, or ambiguous like `gpm` and `ton`."""
    spelling = plain_spelling(text)
    if unit := _known().get(spelling) or _in_any_case().get(spelling.lower()):
        return unit
    hours = hours_in(spelling) if len(spelling) == 1 else hours_in(spelling.lower())
    return KnownUnit("time", f"{hours!r} hour") if hours and spelling != "a" else None


@cache
def _registry() -> Any:
    import pint  # it takes longer to load than a small project takes to check

    return pint.UnitRegistry()


@lru_cache(maxsize=4096)
def _converted(value: float, source: str, target: str) -> float:
    if source == target:
        return value
    if source.endswith(" hour"):
        return value * float(source.split()[0]) / float(target.split()[0])
    return float(_registry().Quantity(value, source).to(target).magnitude)


def as_difference(value: float, source: KnownUnit, target: KnownUnit) -> float:
    """A difference has no zero point: 1 °C is 1.8 °F, and 1 barg is 1 bar."""
    return _converted(value, source.name, target.name) - _converted(0.0, source.name, target.name)


def as_reading(value: float, source: KnownUnit, target: KnownUnit) -> float | None:
    """None between a plain pressure and a gauge or absolute one, since nothing says which the plain one is."""
    if source.datum == target.datum:
        return _converted(value, source.name, target.name)
    if not source.datum or not target.datum:
        return None
    atmosphere = _converted(ATMOSPHERE_BAR, "bar", target.name)
    return _converted(value, source.name, target.name) + (atmosphere if source.datum == "gauge" else -atmosphere)


def in_one_unit(value: float, spelling: str, *, is_difference: bool = False) -> str:
    """A text that is the same for equal quantities, like 15.2 m and 15200 mm. Users have its digest stored."""
    unit = unit_named(spelling)
    if unit is None:
        return f"{value:.9g} {plain_spelling(spelling)}"
    # The first spelling of each dimension must therefore stay the first.
    name = next(iter(_SPELLINGS[unit.dimension].values())) if unit.dimension in _SPELLINGS else "1.0 hour"
    target = KnownUnit(unit.dimension, name, "gauge") if unit.datum else KnownUnit(unit.dimension, name)
    if is_difference:
        return f"{as_difference(value, unit, target):.9g} {unit.dimension}"
    return f"{round(as_reading(value, unit, target) or 0.0, 12):.9g} {unit.dimension} {target.datum or ''}"
