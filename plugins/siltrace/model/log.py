"""A log: the records of the plant as it is run."""

from typing import Annotated

from siltrace.model.declaration import OWN
from siltrace.model.duties import ANY, AS_KIND
from siltrace.model.entry import TableEntry
from siltrace.model.fields import Choice, WordList
from siltrace.model.kind import Kind
from siltrace.model.record import key
from siltrace.model.weakens import JUDGED, changed, new


class Log(TableEntry):
    """Tests, failures, trips, bypasses, deferrals and replacements, as they happened."""

    about = Kind(
        name="log",
        noun="log",
        position=100,
        example_id="LOG-2026",
        id_pattern=r".+",
        folder="logs",
        section="Logs",
        depends_on=(),
        tables=("tests", "failures", "trips", "bypasses", "deferrals", "replacements"),
        reads_every_table=True,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
    )

    date_order: Annotated[str | None, Choice("dmy", "mdy")] = key(
        "How to read a date like 03/04/2026, where its column does not settle that",
        changed("Dates read another way"),
        AS_KIND,
        OWN,
    )
    retired: WordList = key(
        "Device tags, procedures and functions that are gone, whose records stay", JUDGED, AS_KIND, OWN, ()
    )
    tests_are: Annotated[str | None, Choice("full")] = key(
        "Says that each test without a Kind was a full one, also where its procedure has partial steps",
        new("Tests without a Kind declared to be full"),
        AS_KIND,
        OWN,
    )
    other_tags: Annotated[str | None, Choice("ignore")] = key(
        "For an export of the whole plant: rows about other equipment are counted and passed over",
        new("Rows about other equipment passed over"),
        AS_KIND,
        OWN,
    )
