"""The base of everything in front matter: reads what it can, and remembers what it could not."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, GetPydanticSchema, ValidationError, ValidationInfo, model_validator
from pydantic.fields import FieldInfo
from pydantic.json_schema import SkipJsonSchema
from pydantic_core import core_schema

from siltrace.model.declaration import Inheritance, Key, Unit
from siltrace.model.duties import Duty
from siltrace.model.findings import BadInput, Finding, Location, nearest, quoted
from siltrace.model.weakens import Weakens

Value = TypeVar("Value")
Internal = Annotated[Value, GetPydanticSchema(lambda *_: core_schema.any_schema()), SkipJsonSchema()]
"""A field that siltrace fills in, and users never write."""


class YamlText(str):
    """A YAML scalar, never converted."""

    where: Location


class YamlList(list[Any]):
    """A YAML list, with its place."""

    where: Location


class YamlMapping(dict[str, Any]):
    """A YAML mapping, with the place of each key."""

    where: Location
    places: dict[str, Location]


@dataclass(slots=True)
class Origin:
    where: Location
    places: dict[str, Location] = field(default_factory=dict)
    typed: dict[str, Any] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)
    """Keys whose value is lost to a reported mistake. They are unknown, which is not the same as absent."""
    inherited: frozenset[str] = frozenset()
    """What it takes from the SRS entry's `defaults`, or from its document."""
    document: str = ""
    """The ID of the entry whose revision and signatures it has, by `part_of`."""
    derived: frozenset[str] = frozenset()
    """The link keys that are filled in from the other end. They count among the inherited ones."""
    has_unknown_key: bool = False
    typical: str = ""
    """The ID of the typical that it is like."""
    from_typical: frozenset[str] = frozenset()
    """What it takes from there: keys like `sil`, and parts like `outside.HS-1` or `subsystems.Radars.beta`."""
    typical_tables: frozenset[object] = frozenset()
    used_by: tuple[Any, ...] = ()
    """In a typical: a reference to each function that is like it."""


@dataclass
class FindingLog:
    """Collects one entry's findings during validation."""

    entry: str
    findings: dict[Finding, None] = field(default_factory=dict)
    error_from_format: int = 1

    def report(self, fault: BadInput, subject: str, where: Location, *, error_from_format: int = 1) -> None:
        finding = fault.finding(self.entry, subject, where)
        self.findings[replace(finding, error_from_format=max(error_from_format, self.error_from_format))] = None


def key(
    meaning: str,
    weakens: Weakens,
    duty: Duty,
    inherits: Inheritance,
    default: Any = None,
    *,
    links_to: str = "",
    shows_default: bool = False,
) -> Any:
    """Declares a key of the front matter. Nothing that a review needs of it can be left unsaid."""
    field_info = Field(default=default, description=meaning)
    field_info.metadata.append(Key(weakens, duty, inherits=inherits, links_to=links_to, shows_default=shows_default))
    return field_info


def _declarations(fields: dict[str, FieldInfo]) -> dict[str, Key]:
    """What each key declares, with the unit that its type carries."""
    declarations = {}
    for name, info in fields.items():
        marks = {type(mark): mark for mark in info.metadata}
        if Key in marks:
            declarations[name] = replace(marks[Key], unit=marks.get(Unit, Unit.TEXT))
    return declarations


def key_spelling(name: str) -> str:
    return name.strip().lower().replace(" ", "_").replace("-", "_")


class Record(BaseModel):
    """Every key is optional to pydantic, so that one mistake does not hide the rest. `required` is checked later."""

    model_config = ConfigDict(frozen=True, defer_build=True, extra="forbid")
    required: ClassVar[tuple[str, ...]] = ()
    keys: ClassVar[dict[str, str]] = {}
    """What users may write, with its meaning."""

    declarations: ClassVar[dict[str, Key]] = {}
    links: ClassVar[dict[str, str]] = {}
    """Each key that names other entries, with the kind that it names."""

    origin: Internal[Origin] = Field(default=Origin(Location("")), repr=False)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        # Two records are the same only if they are one object: this keeps them cheap as graph nodes.
        for name in ("__hash__", "__eq__"):
            setattr(cls, name, getattr(object, name))
        cls.keys = {name: info.description for name, info in cls.model_fields.items() if info.description}
        cls.declarations = _declarations(cls.model_fields)
        cls.links = {name: declared.links_to for name, declared in cls.declarations.items() if declared.links_to}

    @classmethod
    def from_text(cls, text: YamlText) -> dict[str, Any]:
        """The keys that a lone value stands for, where the format allows a short form."""
        raise BadInput(f"{quoted(text)} stands where keys are expected.", f"Give keys: {', '.join(cls.keys)}.")

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: Any, handler: Any, info: ValidationInfo) -> Any:
        log = info.context
        if not isinstance(log, FindingLog):
            return handler(data)
        if isinstance(data, YamlText):
            origin = Origin(data.where, typed=cls.from_text(data))
        elif isinstance(data, YamlMapping):
            origin = cls._sort_keys(data, log)
        else:
            raise BadInput("A list stands where keys are expected.", f"Give keys: {', '.join(cls.keys)}.")
        values = dict(origin.typed)
        while True:
            try:
                return handler({**values, "origin": origin})
            except ValidationError as error:
                for detail in error.errors():
                    name = str(detail["loc"][0])
                    fault = detail.get("ctx", {}).get("error")
                    if not isinstance(fault, BadInput):
                        fault = BadInput("This is the wrong kind of value.", f"Expected: {cls.keys[name]}.")
                    given = detail["input"]
                    where = given.where if isinstance(given, YamlText) else origin.places.get(name, origin.where)
                    named = BadInput(f"`{name}`: {fault.problem}", fault.hint, rule=fault.rule, line=fault.line)
                    log.report(named, name, where)
                    origin.unread.add(name)
                    values.pop(name, None)

    @classmethod
    def _keys_allowed(cls, data: YamlMapping) -> dict[str, str]:
        return cls.keys

    @classmethod
    def _sort_keys(cls, data: YamlMapping, log: FindingLog) -> Origin:
        origin, keys = Origin(data.where), cls._keys_allowed(data)
        for written, value in data.items():
            name = written if written in keys else key_spelling(written)
            where = data.places[written]
            if name in origin.typed:
                fault = BadInput(f"`{name}` is given twice.", "Keep one.", rule="invalid-front-matter")
                log.report(fault, name, where)
                origin.unread.add(name)
            elif name in keys:
                origin.typed[name], origin.places[name] = value, where
            else:
                meant = nearest(name, keys)
                hint = f"Did you mean `{meant}`?" if meant else f"Use one of: {', '.join(keys)}."
                if name.isdigit():
                    hint = "Inside { } a comma ends the value: write a decimal point, or put the value in quotes."
                fault = BadInput(f"{quoted(written)} is not a key here.", hint, rule="unknown-field")
                log.report(fault, written, where)
                origin.has_unknown_key = True
                if meant and meant not in data:
                    origin.unread.add(meant)
        for name in origin.unread:
            origin.typed.pop(name, None)
        return origin

    @property
    def where(self) -> Location:
        return self.origin.where

    def at(self, *names: str) -> Location:
        """The line of the first of these keys that is written, or else of the record."""
        return next((self.origin.places[name] for name in names if name in self.origin.places), self.origin.where)

    def knows(self, *names: str) -> bool:
        return self.origin.unread.isdisjoint(names)

    def lacks(self, name: str) -> bool:
        """Left out by the author, as opposed to unreadable."""
        return name not in self.origin.unread and getattr(self, name) in (None, "", ())

    def needs(self, name: str) -> bool:
        """Whether one of its `required` keys has still to be given."""
        return self.lacks(name)

    def records(self) -> Iterator["Record"]:
        """This record and all those inside it."""
        yield self
        for name in self.origin.typed:
            value = getattr(self, name)
            for item in value if type(value) is tuple else (value,):
                if Record in type(item).__mro__:  # isinstance is slow on pydantic's classes
                    yield from item.records()

    @classmethod
    def unreadable(cls, where: Location, **known: Any) -> Self:
        """A stand-in for a record that was lost, so that references to it do not fail as well."""
        return cls.model_construct(origin=Origin(where, unread=set(cls.keys) - set(known)), **known)
