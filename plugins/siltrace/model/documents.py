"""The entries downstream of the SRS: FMEAs, sheets, tests and failure data."""

from typing import Annotated, Any

from siltrace.model.declaration import OWN
from siltrace.model.diagnostics import Diagnostics
from siltrace.model.duties import (
    ANY,
    AS_KIND,
    DEVICE,
    DRAWING,
    INTERVAL,
    MODES,
    PROCEDURE,
    RATES,
    SETPOINT,
    TARGET,
)
from siltrace.model.entry import TableEntry
from siltrace.model.fields import (
    SCALAR,
    Choice,
    ConvertedBy,
    Duration,
    ErrorFactor,
    Evidence,
    Interval,
    Link,
    Links,
    Reasons,
    TargetLevel,
    Words,
    as_list,
    list_of,
    scalar,
)
from siltrace.model.findings import BadInput
from siltrace.model.kind import Kind
from siltrace.model.record import key
from siltrace.model.weakens import (
    JUDGED,
    LONGER_INTERVAL,
    LOWER_SIL,
    MORE_CERTAIN,
    MORE_TIME,
    SHORTER_REPAIR,
    SLOWER_DIAGNOSTIC,
    fewer,
    gone,
    new,
)


def _things_to_do(value: Any) -> list[str]:
    texts = [scalar(item).strip() for item in as_list(value)]
    if not all(texts):
        raise BadInput("An item of this list is empty.", "Say what to do, or delete the item.")
    return texts


Checklist = Annotated[list[str], ConvertedBy(_things_to_do), list_of(SCALAR)]
"""A list, since its order matters. A tuple is compared without its order."""


class Fmea(TableEntry):
    """The failure modes of a function's devices, of a device model, or of a system that matters to production."""

    about = Kind(
        name="fmea",
        noun="FMEA",
        position=50,
        example_id="FMEA 201.1",
        id_pattern=r"[0-9]{3,}\.[0-9]+",
        folder="fmea",
        section="FMEAs",
        depends_on=("function", "sheet"),
        tables=("safety", "reliability"),
        reads_every_table=True,
        duty=ANY,
        row_duty=MODES,
        revision_matters=False,
        in_first_release=True,
    )

    function: Links = key(
        "The safety function that it analyses, or all that share it", JUDGED, AS_KIND, OWN, (), links_to="function"
    )
    system: Words = key("The system that a reliability FMEA analyses", JUDGED, AS_KIND, OWN, "")
    criticality: Words = key("How much that system matters to production", JUDGED, AS_KIND, OWN, "")
    model: Words = key(
        "In place of `function` and `sheets`: the device model that it analyses", JUDGED, DEVICE, OWN, ""
    )
    sheets: Links = key("The sheets whose devices are in scope", JUDGED, AS_KIND, OWN, (), links_to="sheet")
    exclusions: Reasons = key(
        "Device tag, or required failure mode, to the reason why it needs no analysis",
        new("New exclusion"),
        AS_KIND,
        OWN,
        {},
    )
    error_factor: ErrorFactor = key("The uncertainty of each row's λDU", MORE_CERTAIN, RATES, OWN)
    diagnostics: Diagnostics = key("As in the SRS entry, for this FMEA's rows", SLOWER_DIAGNOSTIC, RATES, OWN, {})
    mttr: Duration = key("Mean time to restore, for a reliability FMEA's availability", SHORTER_REPAIR, RATES, OWN)
    sil: TargetLevel = key("A copy of the SRS value, checked against it", LOWER_SIL, TARGET, OWN)
    proof_test_interval: Interval = key("A copy of the SRS value, checked against it", LONGER_INTERVAL, INTERVAL, OWN)

    @property
    def is_reliability(self) -> bool:
        return bool(self.system) and not self.function and not self.model

    @property
    def is_shared(self) -> bool:
        """Whether it is written once for several functions."""
        return bool(self.model) or len(self.function) > 1


class Sheet(TableEntry):
    """A drawing's title block and bill of materials."""

    about = Kind(
        name="sheet",
        noun="sheet",
        position=60,
        example_id="Sheet 201",
        id_pattern=r"[0-9]{3,}",
        folder="sheets",
        section="Sheets",
        depends_on=("function",),
        tables=("bom", "cables"),
        reads_every_table=True,
        duty=DRAWING,
        row_duty=DEVICE,
        revision_matters=True,
        in_first_release=True,
    )

    functions: Links = key(
        "The functions that it implements; empty for a non-safety sheet", JUDGED, AS_KIND, OWN, (), links_to="function"
    )
    drawing: Words = key("The drawing: a file in the project, or an http(s) address", JUDGED, AS_KIND, OWN, "")
    exclusions: Reasons = key(
        "Device tag to the reason why none of its functions need analyse it", new("New exclusion"), AS_KIND, OWN, {}
    )
    cabinet: Words = key("The cabinet or location", JUDGED, AS_KIND, OWN, "")
    sil: TargetLevel = key("The title block's copy of the SRS value, checked against it", LOWER_SIL, TARGET, OWN)
    proof_tests: Links = key(
        "The title block's proof tests, checked against the SRS", JUDGED, AS_KIND, OWN, (), links_to="proof-test"
    )
    proof_test_interval: Interval = key(
        "The title block's copy of the SRS value, checked against it", LONGER_INTERVAL, INTERVAL, OWN
    )


class ProofTest(TableEntry):
    """The procedure that reveals dangerous undetected failures."""

    about = Kind(
        name="proof-test",
        noun="proof test",
        position=70,
        example_id="PT-201",
        id_pattern=r"[0-9]{3,}",
        folder="tests",
        section="Tests",
        depends_on=("function", "sheet", "typical"),
        tables=("steps",),
        reads_every_table=True,
        duty=PROCEDURE,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )
    required = ("id", "title", "interval")

    like: Link = key(
        "The typical from which it takes whatever it does not state", JUDGED, AS_KIND, OWN, links_to="typical"
    )
    functions: Links = key("The functions that it tests", JUDGED, AS_KIND, OWN, (), links_to="function")
    sheets: Links = key("The sheets that it covers", JUDGED, AS_KIND, OWN, (), links_to="sheet")
    interval: Interval = key("How often it is done; checked against the SRS", LONGER_INTERVAL, INTERVAL, OWN)
    preparation: Checklist = key(
        "What to do first, as steps to tick; a typical's come before these", fewer("Less preparation"), AS_KIND, OWN, []
    )
    end_to_end: Evidence = key(
        "The trip test, from sensor to final element; siltrace writes it for a specified function",
        JUDGED,
        AS_KIND,
        OWN,
        "",
    )
    restoration: Checklist = key(
        "What to do last, as steps to tick; a typical's come before these", fewer("Less restoration"), AS_KIND, OWN, []
    )
    partial_interval: Interval = key(
        "How often the Partial steps are done; checked against the SRS", LONGER_INTERVAL, INTERVAL, OWN
    )
    untested: Reasons = key(
        "FMEA item to the reason why no step reveals it", new("Mode declared untested"), AS_KIND, OWN, {}
    )


class Sat(TableEntry):
    """A site acceptance test: it shows that a function is built as specified."""

    about = Kind(
        name="sat",
        noun="site acceptance test",
        position=80,
        example_id="SAT 201",
        id_pattern=r"[0-9]{3,}",
        folder="tests",
        section="Tests",
        depends_on=("function", "sheet"),
        tables=("acceptance",),
        reads_every_table=False,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )

    functions: Links = key("The functions that it accepts", JUDGED, AS_KIND, OWN, (), links_to="function")
    sheets: Links = key("The sheets that it covers", JUDGED, AS_KIND, OWN, (), links_to="sheet")
    cases: Annotated[str | None, Choice("derived")] = key(
        "With `derived`, siltrace writes the cases for each specified function",
        gone("Acceptance cases no longer derived"),
        AS_KIND,
        OWN,
    )
    setpoint: Words = key("The acceptance value; must equal the SRS's", JUDGED, SETPOINT, OWN, "")
    response_time: Interval = key("The acceptance value; must equal the SRS's", MORE_TIME, SETPOINT, OWN)


class Data(TableEntry):
    """Failure rates by device tag or by model."""

    about = Kind(
        name="data",
        noun="failure data table",
        position=90,
        example_id="DATA-vendors",
        id_pattern=r".+",
        folder="data",
        section="Failure data",
        depends_on=(),
        tables=("data",),
        reads_every_table=True,
        duty=RATES,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )
