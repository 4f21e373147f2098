"""The values with which a function says what it does: its trip point, its effects and its start-up override."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Self

from pydantic import WithJsonSchema

from siltrace.model import measures, quantities
from siltrace.model.declaration import OWN
from siltrace.model.duties import AS_KIND
from siltrace.model.fields import (
    SCALAR,
    Choice,
    ConvertedBy,
    Evidence,
    HoldsTags,
    Interval,
    Tags,
    converted,
    described,
    mapping,
    one_of,
    scalar,
)
from siltrace.model.findings import BadInput, quoted
from siltrace.model.identifiers import Reference, tag_key
from siltrace.model.record import Record, YamlMapping, key, key_spelling
from siltrace.model.weakens import JUDGED, MORE_TIME, gone, higher, replaced, when

ACTIONS = ("close", "open", "stop", "start", "on", "off", "alarm")
VOTE_KEYS = ("trip_on", "setpoint", "tolerance", "normal", "safe_limit", "trip_delay")
"""These may stand on the function, or on a group of sensors."""


def seconds(hours: float | None) -> float:
    return round((hours or 0.0) * 3600, 9)


class Effect(str):
    """What a trip does to one device. As text it is `close`, or `stop after 5 s`."""

    @classmethod
    def of(cls, action: str, delay: str = "") -> Self:
        action, delay_s = one_of(action, ACTIONS), seconds(quantities.duration(delay) if delay else None)
        return cls(f"{action} after {delay_s:.12g} s" if delay_s else action)

    @property
    def action(self) -> str:
        return self.split()[0]

    @property
    def delay_s(self) -> float:
        return float(self.split()[2]) if " " in self else 0.0


def _effect(written: Any) -> Effect:
    if not isinstance(written, YamlMapping):
        return Effect.of(*re.split(r"\s+after\s+", scalar(written), maxsplit=1))
    given = {key_spelling(name): scalar(value) for name, value in written.items()}
    if "action" not in given or given.keys() - {"action", "delay"} or len(given) < len(written) or "" in given.values():
        raise BadInput("An effect has an `action`, and may have a `delay`.", "Write {action: stop, delay: 5 s}.")
    return Effect.of(given["action"], given.get("delay", ""))


def _effects(value: Any) -> dict[Reference, Effect]:
    effects: dict[str, tuple[Reference, Effect]] = {}
    for name, written in mapping(value).items():
        tag = Reference(name, tag_key(name), value.places[name])
        try:
            if tag.key in effects:
                raise BadInput("It is given twice.", "Keep one.")
            effects[tag.key] = tag, _effect(written)
        except BadInput as fault:
            raise BadInput(f"{quoted(name)}: {fault.problem}", fault.hint, line=tag.where.line) from None
    return dict(effects.values())


def _as_typed(check: Callable[[str], object]) -> ConvertedBy:
    """The text is kept, once it is known to be readable."""

    def validate(text: str) -> str:
        check(str(text))
        return " ".join(text.split())

    return converted(validate)


_ACTION = {"type": ["string", "boolean"], "examples": list(ACTIONS)}
_EFFECT = {"anyOf": [_ACTION, {"type": "object", "properties": {"action": _ACTION, "delay": SCALAR}}]}

Direction = Annotated[str | None, Choice("high", "low", "state")]
Tolerance = Annotated[str, _as_typed(measures.parse_tolerance), described("1 bar")]
NormalRange = Annotated[str, _as_typed(measures.parse_range), described("60 to 75 barg")]
SafeLimit = Annotated[str, _as_typed(measures.parse), described("95 barg")]
Effects = Annotated[
    dict[Reference, Effect],
    ConvertedBy(_effects),
    WithJsonSchema({"type": "object", "additionalProperties": _EFFECT}),
    HoldsTags,
]


def _is_less_effective(before: Any, after: Any) -> bool:
    if not isinstance(before, str) or before.partition(" ")[0] not in ACTIONS:
        return False
    if not isinstance(after, str):
        return True
    old, new = Effect(before), Effect(after)
    return old.action != new.action or new.delay_s > old.delay_s


def _order(before: Any, after: Any, read: Callable[[str], measures.Measure], *, as_difference: bool) -> int | None:
    """How the new value compares with the old one, if that can be told."""
    try:
        return read(str(after)).compare(read(str(before)), as_difference=as_difference)
    except BadInput:
        return None


def _is_wider(before: Any, after: Any) -> bool:
    return _order(before, after, measures.parse_tolerance, as_difference=True) == 1


def _has_moved(before: Any, after: Any) -> bool:
    return before is not None and _order(before, after, measures.parse, as_difference=False) != 0


ANOTHER_DIRECTION = replaced("Another trip direction") | gone("No longer specified")
WIDER_TOLERANCE = when("Wider tolerance", _is_wider) | gone("Tolerance removed")
MOVED_LIMIT = when("Safe limit moved or removed", _has_moved)
LONGER_DELAY = higher("Longer trip delay", or_new=True)
LESS_EFFECT = when("Effect removed, changed or delayed", _is_less_effective)


class StartOverride(Record):
    """The trip is held off while the plant starts, as a low-flow trip must be."""

    required = ("max_duration", "ends_when")

    max_duration: Interval = key("How long it may last", MORE_TIME | higher("New override", or_new=True), AS_KIND, OWN)
    ends_when: Evidence = key("What ends it sooner, or that only its timer does", JUDGED, AS_KIND, OWN, "")
    device: Tags = key("The switch or timer that applies it", JUDGED, AS_KIND, OWN, ())
