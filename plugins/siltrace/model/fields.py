"""The value types of front matter, each with its converter and its JSON Schema."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from functools import lru_cache
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, GetCoreSchemaHandler, GetJsonSchemaHandler, WithJsonSchema
from pydantic_core import core_schema

from siltrace.model import quantities
from siltrace.model.dates import read_date
from siltrace.model.declaration import Unit
from siltrace.model.findings import BadInput, quoted, suggestion
from siltrace.model.identifiers import Reference, id_key, tag_key
from siltrace.model.record import YamlList, YamlMapping, YamlText
from siltrace.reliability.bands import HOURS_PER_YEAR, exceeds
from siltrace.reliability.structure import Voting

Item = TypeVar("Item")
SCALAR = {"type": ["string", "number"]}
_PLACEHOLDER = re.compile(
    r"[\W_]*(?:(?:tbd|tbc|todo)\b(?!-).*|n/?a|n\.a|tba|t\.b\.[acd]|pending|unknown"
    r"|to (?:do|follow|be (?:determined|decided|defined|confirmed|advised|done))"
    r"|unbekannt|ausstehend|folgt|noch offen|k\. ?a|ukjent|kommer|okänd|onbekend|inconnu|à définir)?[\W_]*"
)
_BARE = re.compile(
    r"(?:no|none|nil|false|off|0|yes|true|not (?:applicable|available|claimed)"
    r"|nein|keine?[rs]?|offen|entfällt|nicht (?:zutreffend|vorhanden|bekannt)"
    r"|nei|nej|ingen|intet|ikke (?:aktuelt|relevant)|geen|n\.v\.t|aucune?|néant|sans objet|ningun[oa]|nessun[oa])\.?"
)
_MOST_TOLERABLE_A_YEAR = 100
_MOST_ERROR_FACTOR = 100


class HoldsTags:
    """Marks a field in which `LT-101A/B` stands for two tags."""


class ConvertedBy:
    """Marks the function that reads a field. Pydantic's PlainValidator would also build a schema that is never used."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self._read = read

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_plain_validator_function(self._read)


@lru_cache(maxsize=1024)
def is_answer(text: str) -> bool:
    """Not a dash, `n/a`, or a promise like `TBD`."""
    return not _PLACEHOLDER.fullmatch(quantities.normalised(text[:100]))


def is_evidence(text: str) -> bool:
    """`none` or a bare `yes` may answer a question, but is no reason, source, certificate or signature."""
    return is_answer(text) and not _BARE.fullmatch(quantities.normalised(text[:100]))


def scalar(value: Any) -> YamlText:
    if not isinstance(value, YamlText):
        raise BadInput("One value is expected here.", "If the text holds `: ` or starts with [ or {, put it in quotes.")
    return value


def converted(convert: Callable[[str], Any]) -> ConvertedBy:
    def validate(value: Any) -> Any:
        if not scalar(value):
            raise BadInput("The key has no value.", "Give one, or delete the line.")
        return convert(value)

    return ConvertedBy(validate)


@lru_cache(maxsize=1024)
def one_of(text: str, options: tuple[str, ...]) -> str:
    def spelling(word: str) -> str:
        return re.sub(r"[ _-]|to[ -]trip$|^route|^type", "", quantities.normalised(word)).replace("ise", "ize")

    for option in options:
        if option == text or spelling(option) == spelling(text):
            return option
    raise BadInput(f"{quoted(text)} is not allowed.", f"{suggestion(text, options)}Use one of: {', '.join(options)}.")


class Choice:
    """Marks a field that takes one of a few words."""

    def __init__(self, *options: str) -> None:
        self._options: Iterable[str] = options

    @classmethod
    def among(cls, register: Iterable[str]) -> "Choice":
        """For words that are not all known yet when the field is declared."""
        choice = cls()
        choice._options = register
        return choice

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(self._options)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return converted(lambda text: one_of(text, self.options)).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"enum": list(self.options)}


def described(example: str, **schema: Any) -> WithJsonSchema:
    return WithJsonSchema({**SCALAR, "examples": [example], **schema})


def as_list(value: Any) -> Any:
    """One value may stand where a list is expected."""
    return value if isinstance(value, YamlList) else [] if value == "" else [value]


def list_of(item: dict[str, Any]) -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [item, {"type": "array", "items": item}]})


def references(value: Any, to_key: Callable[[str], str]) -> tuple[Reference, ...]:
    found = []
    for item in as_list(value):
        parts = [part.strip() for part in re.split(r"[,;]", scalar(item))]
        found += [Reference(part, to_key(part), item.where) for part in parts if part]
    return tuple(found)


def _reference(value: Any) -> Reference | None:
    found = references(value, id_key)
    if len(found) > 1:
        raise BadInput("Only one ID may stand here.", "Keep one, and write a separate entry for each of the others.")
    return found[0] if found else None


def mapping(value: Any) -> YamlMapping:
    if value == "":
        return YamlMapping()
    if not isinstance(value, YamlMapping):
        raise BadInput("`name: value` pairs are expected here.", "Write each pair on its own indented line.")
    return value


def pairs(
    read_name: Callable[[str], Any], read_value: Callable[[Any], Any], shape: Callable[[Any], Any] = scalar
) -> ConvertedBy:
    def validate(value: Any) -> dict[Any, Any]:
        result = {}
        for name, item in mapping(value).items():
            try:
                if (read := read_name(name)) in result:
                    raise BadInput(f"{quoted(name)} is given twice.", "Keep one.")
                result[read] = read_value(shape(item))
            except BadInput as fault:
                fault.line = value.places[name].line
                raise
        return result

    return ConvertedBy(validate)


def _reasons(value: Any) -> dict[Reference, str]:
    return {
        Reference(name, tag_key(name), value.places[name]): evidence_text(reason)
        for name, reason in mapping(value).items()
    }


def _answer(value: Any) -> str:
    return str(value).strip() if is_answer(scalar(value)) else ""


def evidence_text(value: Any) -> str:
    return str(value).strip() if is_evidence(scalar(value)) else ""


def untyped(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: untyped(item) for name, item in value.items()}
    return [untyped(item) for item in value] if isinstance(value, list) else str(value)


def _flag(text: str) -> bool:
    return one_of(text, ("true", "false", "yes", "no")) in ("true", "yes")


def _interval(text: str) -> float:
    return quantities.positive(quantities.duration(text))


def diagnostic_interval(text: str, header_unit: str = "", decimal_mark: str = "") -> float | None:
    """Hours between two runs of a diagnostic. `continuous` is 0, and a placeholder says nothing."""
    if not is_answer(text):
        return None
    if quantities.normalised(text) in ("continuous", "continuously"):
        return 0.0
    try:
        return quantities.duration(text, header_unit, decimal_mark)
    except BadInput as fault:
        raise BadInput(fault.problem, "Write `continuous`, or a time with its unit, like 1 s or 8 h.") from None


def error_factor(text: str, header_unit: str = "", decimal_mark: str = "") -> float:
    """The ratio of a rate's 95th percentile to its median."""
    factor = quantities.number(text, decimal_mark)
    if not 1 <= factor <= _MOST_ERROR_FACTOR:
        problem = f"{quoted(text)} is not an error factor from 1 to {_MOST_ERROR_FACTOR}."
        raise BadInput(problem, "Write the ratio of the rate's 95th percentile to its median, like 3. 1 is certain.")
    return factor


def positive_frequency(text: str) -> float:
    return quantities.positive(quantities.frequency(text))


def tolerable_frequency(text: str) -> float:
    """1e5 for 1e-5 would make any risk tolerable."""
    per_hour = positive_frequency(text)
    if not exceeds(_MOST_TOLERABLE_A_YEAR, per_hour * HOURS_PER_YEAR):
        problem = f"{quoted(text)} would tolerate the harm {_MOST_TOLERABLE_A_YEAR} times a year or more."
        raise BadInput(problem, "Check the exponent's sign and the unit: once in 100,000 years is 1e-5 /yr.")
    return per_hour


def _target_pfh(text: str) -> float:
    return quantities.positive(quantities.failure_rate(text))


PAIRS = WithJsonSchema({"type": "object", "additionalProperties": SCALAR})

Words = Annotated[str, ConvertedBy(lambda value: str(scalar(value)).strip()), WithJsonSchema(SCALAR)]
Answer = Annotated[str, ConvertedBy(_answer), WithJsonSchema(SCALAR)]
Evidence = Annotated[str, ConvertedBy(evidence_text), WithJsonSchema(SCALAR)]
WordList = Annotated[
    tuple[str, ...], ConvertedBy(lambda value: tuple(str(scalar(item)) for item in as_list(value))), list_of(SCALAR)
]
Flag = Annotated[bool, converted(_flag), WithJsonSchema({"type": ["boolean", "string"]})]
Date = Annotated[
    date | None, ConvertedBy(lambda value: read_date(value) if scalar(value) else None), described("2026-04-03")
]
Number = Annotated[float | None, converted(quantities.number), described("2"), Unit.NUMBER]
ErrorFactor = Annotated[float | None, converted(error_factor), described("3"), Unit.NUMBER]
Duration = Annotated[float | None, converted(quantities.duration), described("8 h"), Unit.DURATION]
Interval = Annotated[float | None, converted(_interval), described("6 months"), Unit.DURATION]
Rate = Annotated[float | None, converted(quantities.failure_rate), described("5.65E-07"), Unit.RATE]
TargetRate = Annotated[float | None, converted(_target_pfh), described("1E-07 /h"), Unit.RATE]
Frequency = Annotated[float | None, converted(positive_frequency), described("0.1 /yr"), Unit.FREQUENCY]
TolerableFrequency = Annotated[float | None, converted(tolerable_frequency), described("1e-5 /yr"), Unit.FREQUENCY]
Fraction = Annotated[float | None, converted(quantities.fraction), described("90%"), Unit.FRACTION]
Probability = Annotated[
    float | None, converted(lambda text: quantities.positive(quantities.fraction(text))), described("0.1"), Unit.NUMBER
]
Level = Annotated[int | None, converted(quantities.level), described("3"), Unit.SIL]
TargetLevel = Annotated[int | None, converted(quantities.target_level), described("3"), Unit.SIL]
Capability = Annotated[int | None, converted(quantities.level), described("3"), Unit.NUMBER]
Vote = Annotated[Voting, converted(quantities.voting), described("2oo3")]
Link = Annotated[Reference | None, ConvertedBy(_reference), WithJsonSchema(SCALAR)]
Links = Annotated[tuple[Reference, ...], ConvertedBy(lambda value: references(value, id_key)), list_of(SCALAR)]
Tags = Annotated[
    tuple[Reference, ...], ConvertedBy(lambda value: references(value, tag_key)), list_of(SCALAR), HoldsTags
]
Reasons = Annotated[dict[Reference, str], ConvertedBy(_reasons), PAIRS, HoldsTags]
Anything = Annotated[
    dict[str, Any], ConvertedBy(lambda value: untyped(mapping(value))), WithJsonSchema({"type": "object"})
]
Many = Annotated[tuple[Item, ...], BeforeValidator(as_list)]
