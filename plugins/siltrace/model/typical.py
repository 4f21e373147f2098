"""A typical: what many functions, or many proof tests, have in common."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import create_model

from siltrace.model.declaration import OWN
from siltrace.model.documents import ProofTest
from siltrace.model.duties import ANY, AS_KIND
from siltrace.model.entry import SIGNED_KEYS, Entry, TableEntry
from siltrace.model.fields import Choice, one_of
from siltrace.model.findings import BadInput
from siltrace.model.function import Function, VotingGroup
from siltrace.model.identifiers import Reference
from siltrace.model.kind import Kind
from siltrace.model.record import FindingLog, Origin, YamlMapping, YamlText, key, key_spelling
from siltrace.model.rows import Row
from siltrace.model.weakens import JUDGED

SERVED: dict[str, type[Entry]] = {"function": Function, "proof-test": ProofTest}
"""The kinds that a typical can be for."""
NEVER_GIVEN = frozenset(
    {"id", "title", "kind", "like", "table", "columns", "values", "skip_rows", "number", *SIGNED_KEYS}
)
"""These belong to the entry that states them."""


def _fields() -> dict[str, Any]:
    """`for`, which Python cannot spell in a class, and the keys of both kinds as those kinds declare them."""
    meaning = "The kind of entry that can be `like` it, whose keys and tables it takes"
    fields: dict[str, Any] = {"for": (Annotated[str | None, Choice(*SERVED)], key(meaning, JUDGED, AS_KIND, OWN))}
    for kind in SERVED.values():
        for name in kind.keys:
            if name not in TableEntry.keys and name not in NEVER_GIVEN:
                fields.setdefault(name, (kind.model_fields[name].annotation, kind.model_fields[name]))
    return fields


if TYPE_CHECKING:
    _WithKeysOfBothKinds = TableEntry
else:
    _WithKeysOfBothKinds = create_model("_WithKeysOfBothKinds", __base__=TableEntry, **_fields())


class Typical(_WithKeysOfBothKinds):
    """The keys and steps that entries take with `like`. It is not itself verified."""

    about = Kind(
        name="typical",
        noun="typical",
        position=35,
        example_id="TYP-OVERFILL",
        id_pattern=r".+",
        folder="typicals",
        section="Typicals",
        depends_on=(),
        tables=("steps",),
        reads_every_table=True,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
    )
    required = ("id", "title", "for")

    def named(self, name: str) -> tuple[Reference, ...]:
        """Its link back to the functions that are `like` it is derived, so nobody has to write it."""
        return self.origin.used_by if name == "used_by" else super().named(name)

    def subsystems_given(self) -> tuple[VotingGroup, ...]:
        groups: tuple[VotingGroup, ...] = vars(self)["subsystems"]
        return groups

    @property
    def serves(self) -> type[Entry] | None:
        """The kind that it is for; None if that is missing or unreadable."""
        return SERVED.get(getattr(self, "for"))

    @classmethod
    def keys_for(cls, kind: type[Entry]) -> dict[str, str]:
        """What a typical for this kind may state."""
        return {name: meaning for name, meaning in cls.keys.items() if name in kind.keys or name == "for"}

    @classmethod
    def _keys_allowed(cls, data: YamlMapping) -> dict[str, str]:
        stated = next((value for name, value in data.items() if key_spelling(name) == "for"), None)
        if not isinstance(stated, YamlText):
            return cls.keys
        try:
            return cls.keys_for(SERVED[one_of(stated, tuple(SERVED))])
        except BadInput:
            return cls.keys  # `for` gets its own finding

    @classmethod
    def _sort_keys(cls, data: YamlMapping, log: FindingLog) -> Origin:
        likes = [name for name in data if key_spelling(name) == "like"]
        for name in likes:
            fault = BadInput("A typical cannot be `like` another.", "Delete this line, and state the keys here.")
            log.report(fault, "like", data.places[name])
            del data[name]
        origin = super()._sort_keys(data, log)
        if likes:
            origin.unread |= cls._keys_allowed(data).keys() - origin.typed.keys() - NEVER_GIVEN - Entry.keys.keys()
            origin.unread.discard("for")
        return origin


# The `functions` of a typical test are links of the tests that take them, and ask nothing of those functions.
Typical.links = {name: kind for name, kind in Typical.links.items() if name != "functions"} | {"used_by": "function"}


def is_inherited_row(test: Entry, row: Row) -> bool:
    """Whether a step is the typical's, as opposed to the test's own."""
    return row.table in test.origin.typical_tables


def is_inherited_item(test: Entry, reference: Reference) -> bool:
    """Whether an item under `untested` is the typical's, as opposed to the test's own."""
    return f"untested.{reference.text}" in test.origin.from_typical
