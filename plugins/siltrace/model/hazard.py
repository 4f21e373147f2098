"""Hazards with their LOPA scenarios and event trees, and the protection layers that they credit."""

from typing import Annotated, Any

from siltrace.model.declaration import OWN
from siltrace.model.duties import (
    AS_KIND,
    TARGET,
)
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.fields import (
    Choice,
    Duration,
    Evidence,
    Flag,
    Frequency,
    Link,
    Links,
    Many,
    Number,
    Probability,
    Tags,
    TolerableFrequency,
    Words,
)
from siltrace.model.kind import Kind
from siltrace.model.record import Record, YamlText, key
from siltrace.model.weakens import (
    FEWER_DEVICES,
    JUDGED,
    LOWER_FREQUENCY,
    MORE_CREDIT,
    REMOVED,
    higher,
    new,
    replaced,
    when,
)

LAYER_TYPES = ("alarm", "bpcs", "relief", "procedure", "sif", "other")
CAUSE_TYPES = ("human", "operator", "equipment", "mechanical", "utility", "external", *LAYER_TYPES)
_LIMIT_LIFTED = when("Type changed, which may lift a limit on credit", lambda before, _: before in ("bpcs", "alarm"))
ORDERS = ("before", "after")
ORDER_BY_TYPE = {"bpcs": "before", "alarm": "before", "relief": "after"}
"""When a layer acts, if it does not say."""
_ACTS_SOONER = when("Layer claimed to act before the function", lambda old, now: now == "before" or old == "after")


class Protection(Record):
    """The keys that a layer has, whether it stands in a scenario or as an entry."""

    pfd: Probability = key("The probability that it fails on demand", MORE_CREDIT, AS_KIND, OWN)
    credits: Number = key(
        "In place of `pfd`: orders of magnitude of risk reduction", higher("More credit", or_new=True), AS_KIND, OWN
    )
    type: Annotated[str | None, Choice(*LAYER_TYPES)] = key(
        "The type, which limits its credit", _LIMIT_LIFTED, AS_KIND, OWN
    )
    acts: Annotated[str | None, Choice(*ORDERS)] = key(
        "Before or after the function. Without it, `bpcs` and `alarm` act before, and `relief` after",
        _ACTS_SOONER,
        AS_KIND,
        OWN,
    )
    justification: Words = key("Why the credit is earned", JUDGED, AS_KIND, OWN, "")
    devices: Tags = key("The device tags that it depends on", FEWER_DEVICES, AS_KIND, OWN, ())
    time_available: Duration = key(
        "For an alarm: the time that the operator has", higher("More credit", or_new=True), AS_KIND, OWN
    )
    location: Annotated[str | None, Choice("control-room", "field")] = key(
        "For an alarm: where the operator acts", JUDGED, AS_KIND, OWN
    )
    responder: Evidence = key(
        "For an alarm: who answers it; several on one cause need one each", JUDGED, AS_KIND, OWN, ""
    )
    independent_of_bpcs: Flag = key(
        "For an alarm: it has its own sensor and annunciator, outside the BPCS", new("New claim"), AS_KIND, OWN, False
    )

    @property
    def has_operator(self) -> bool:
        """It has a key that only a layer which a person answers can have."""
        return self.time_available is not None or bool(self.location or self.responder or self.independent_of_bpcs)

    @property
    def claimed_pfd(self) -> float | None:
        if not self.knows("pfd", "credits") or (self.pfd is not None and self.credits is not None):
            return None
        return self.pfd if self.credits is None else 10.0 ** -min(self.credits, 30)


class Layer(Protection, Entry):
    """A protection layer that several scenarios credit."""

    about = Kind(
        name="layer",
        noun="protection layer",
        position=30,
        example_id="IPL-PSV-105",
        id_pattern=r".+",
        folder="layers",
        section="Hazards",
        depends_on=(),
        tables=(),
        reads_every_table=False,
        duty=TARGET,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )
    required = Entry.required


class Credit(Protection):
    """A layer in a cause's list: written there, or the ID of a layer entry, or a safety function."""

    name: Words = key("What the layer is", JUDGED, AS_KIND, OWN, "")
    layer: Link = key(
        "The ID of a layer entry; may also stand alone in the list", new("More credit"), AS_KIND, OWN, links_to="layer"
    )
    function: Link = key(
        "A safety function credited as a layer; without `pfd` its computed PFDavg counts",
        new("More credit"),
        AS_KIND,
        OWN,
        links_to="function",
    )

    @classmethod
    def from_text(cls, text: YamlText) -> dict[str, Any]:
        return {"layer": text}


class Modifier(Record):
    required = ("name", "probability")

    name: Words = key("The enabling condition or conditional modifier", JUDGED, AS_KIND, OWN, "")
    probability: Probability = key("The probability that it holds", MORE_CREDIT, AS_KIND, OWN)
    type: Annotated[str | None, Choice("enabling", "conditional")] = key(
        "An enabling condition lessens the demands; a conditional modifier, like ignition, only the harm",
        JUDGED,
        AS_KIND,
        OWN,
    )
    justification: Words = key("Where the figure comes from", JUDGED, AS_KIND, OWN, "")


class Cause(Record):
    required = ("name",)

    name: Words = key("The initiating event", REMOVED, AS_KIND, OWN, "")
    frequency: Frequency = key(
        "How often it happens; absent if it is a high-demand function's own failure", LOWER_FREQUENCY, AS_KIND, OWN
    )
    likelihood: Words = key(
        "In place of `frequency`: a category of the risk criteria", replaced("Another risk category"), AS_KIND, OWN, ""
    )
    type: Annotated[str | None, Choice(*CAUSE_TYPES)] = key(
        "`bpcs` where the control system is the cause", _LIMIT_LIFTED, AS_KIND, OWN
    )
    devices: Tags = key("The device tags whose failure is the cause", FEWER_DEVICES, AS_KIND, OWN, ())
    layers: Many[Credit] = key("The protection layers credited against it", JUDGED, AS_KIND, OWN, ())
    modifiers: Many[Modifier] = key("Enabling conditions and conditional modifiers", JUDGED, AS_KIND, OWN, ())

    @property
    def is_own_failure(self) -> bool:
        """With no frequency, it stands for the failure of the high-demand function itself."""
        return self.lacks("frequency") and self.lacks("likelihood")


class Scenario(Record):
    required = ("name", "causes")

    name: Words = key("What happens", REMOVED, AS_KIND, OWN, "")
    consequence: Words = key("The harm", JUDGED, AS_KIND, OWN, "")
    function: Link = key(
        "The function that this scenario sizes; absent if none is needed", JUDGED, AS_KIND, OWN, links_to="function"
    )
    tolerable_frequency: TolerableFrequency = key(
        "How often the consequence can be tolerated", higher("More risk tolerated"), AS_KIND, OWN
    )
    severity: Words = key(
        "In place of `tolerable_frequency`: a category of the risk criteria",
        replaced("Another risk category"),
        AS_KIND,
        OWN,
        "",
    )
    causes: Many[Cause] = key("Its initiating events", JUDGED, AS_KIND, OWN, ())


class Barrier(Record):
    required = ("name",)

    name: Words = key("What may stop the sequence", JUDGED, AS_KIND, OWN, "")
    probability: Probability = key("The probability that the sequence goes on", MORE_CREDIT, AS_KIND, OWN)
    function: Link = key(
        "A safety function; without `probability` its computed PFDavg counts", JUDGED, AS_KIND, OWN, links_to="function"
    )


class EventTree(Record):
    required = ("name", "frequency", "barriers")

    name: Words = key("The initiating event", REMOVED, AS_KIND, OWN, "")
    frequency: Frequency = key("How often it happens", LOWER_FREQUENCY, AS_KIND, OWN)
    outcome: Words = key("What happens when every barrier fails", JUDGED, AS_KIND, OWN, "")
    barriers: Many[Barrier] = key("The barriers, in order", JUDGED, AS_KIND, OWN, ())


class Hazard(TableEntry):
    """A hazard, with the LOPA that sets the targets of its functions."""

    about = Kind(
        name="hazard",
        noun="hazard",
        position=20,
        example_id="HA-PRES-001",
        id_pattern=r"[a-z]+-[0-9]{3,}",
        folder="hazards",
        section="Hazards",
        depends_on=("function",),
        tables=("lopa", "hazop"),
        reads_every_table=True,
        duty=TARGET,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )

    functions: Links = key("The safety functions that answer it", JUDGED, AS_KIND, OWN, (), links_to="function")
    scenarios: Many[Scenario] = key("The LOPA; may be absent where it is kept elsewhere", JUDGED, AS_KIND, OWN, ())
    lopa_reference: Evidence = key(
        "The study that sets its functions' SIL, where no scenario here does", JUDGED, AS_KIND, OWN, ""
    )
    event_trees: Many[EventTree] = key("Event trees", JUDGED, AS_KIND, OWN, ())
