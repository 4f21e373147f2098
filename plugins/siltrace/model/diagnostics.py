"""The key `diagnostics`: how often each automatic diagnostic runs, and the most that it may be said to detect."""

from typing import Annotated, Any

from pydantic import WithJsonSchema

from siltrace.model import quantities
from siltrace.model.declaration import Declaration, Unit
from siltrace.model.duties import RATES
from siltrace.model.fields import SCALAR, ConvertedBy, diagnostic_interval, mapping, scalar
from siltrace.model.findings import BadInput, quoted, suggestion
from siltrace.model.record import YamlMapping, key_spelling
from siltrace.model.weakens import higher

MAX_DC = Declaration(higher("A diagnostic may claim a higher DC", or_gone=True), RATES, Unit.FRACTION)
_KEYS = {key_spelling(name): name for name in ("every", "max_dc")}
_EXAMPLE = "Write it like `{every: continuous, max_dc: 60%}`."


class DeclaredDiagnostics(dict[str, float | None]):
    """The hours between two runs, by the diagnostic's name. Some also have a `max_dc`."""

    def __init__(self) -> None:
        super().__init__()
        self.max_dc: dict[str, float] = {}


def max_dcs(diagnostics: dict[str, float | None]) -> dict[str, float]:
    return diagnostics.max_dc if isinstance(diagnostics, DeclaredDiagnostics) else {}


def _interval_and_limit(item: Any) -> tuple[float | None, float | None]:
    if not isinstance(item, YamlMapping):
        return diagnostic_interval(scalar(item)), None
    given = {}
    for name, value in item.items():
        known = _KEYS.get(key_spelling(name))
        if known is None:
            hint = suggestion(name, _KEYS.values()) + _EXAMPLE
            raise BadInput(f"A diagnostic has no key {quoted(name)}.", hint)
        if known in given:
            raise BadInput(f"`{known}` is given twice.", "Keep one.")
        given[known] = scalar(value)
    if "every" not in given:
        raise BadInput("This diagnostic does not say how often it runs.", _EXAMPLE)
    return diagnostic_interval(given["every"]), quantities.fraction(given["max_dc"]) if "max_dc" in given else None


def _diagnostics(value: Any) -> DeclaredDiagnostics:
    declared = DeclaredDiagnostics()
    for written, item in mapping(value).items():
        name = quantities.normalised(written)
        try:
            if name in declared:
                raise BadInput(f"{quoted(written)} is given twice.", "Keep one.")
            declared[name], max_dc = _interval_and_limit(item)
        except BadInput as fault:
            fault.line = value.places[written].line
            raise
        if max_dc is not None:
            declared.max_dc[name] = max_dc
    return declared


_WITH_LIMIT = {
    "type": "object",
    "properties": {"every": SCALAR, "max_dc": SCALAR},
    "required": ["every"],
    "additionalProperties": False,
}
Diagnostics = Annotated[
    dict[str, float | None],
    ConvertedBy(_diagnostics),
    WithJsonSchema({"type": "object", "additionalProperties": {"anyOf": [SCALAR, _WITH_LIMIT]}}),
    Unit.DURATION,
]
