"""The SRS entry: the cover, the project's engineering settings and its general requirements."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import WithJsonSchema

from siltrace.model import quantities
from siltrace.model.declaration import OWN, Unit
from siltrace.model.device_classes import LOWEST_RATES, device_class
from siltrace.model.diagnostics import Diagnostics
from siltrace.model.duties import (
    ANY,
    AS_KIND,
    MODES,
    RATES,
    SIGNING,
    TARGET,
)
from siltrace.model.entry import Entry
from siltrace.model.fields import (
    PAIRS,
    SCALAR,
    Choice,
    Date,
    ErrorFactor,
    Evidence,
    Fraction,
    Link,
    Many,
    Probability,
    WordList,
    Words,
    as_list,
    converted,
    described,
    one_of,
    pairs,
    positive_frequency,
    scalar,
    tolerable_frequency,
)
from siltrace.model.findings import SEVERITIES, BadInput, quoted
from siltrace.model.function import Function, MethodName
from siltrace.model.identifiers import DEFAULT_TAG_PATTERN
from siltrace.model.kind import Kind
from siltrace.model.record import Record, key
from siltrace.model.tags import bare
from siltrace.model.weakens import (
    AS_READ,
    JUDGED,
    MORE_CERTAIN,
    NEUTRAL,
    SLOWER_DIAGNOSTIC,
    changed,
    down,
    gone,
    higher,
    lower,
    more,
    new,
    when,
)
from siltrace.version import FORMAT

Severities = Annotated[dict[str, float], pairs(quantities.normalised, tolerable_frequency), PAIRS, Unit.FREQUENCY]
Likelihoods = Annotated[dict[str, float], pairs(quantities.normalised, positive_frequency), PAIRS, Unit.FREQUENCY]


def _format(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,5}", text):
        raise BadInput(f"{quoted(text)} is not a format number.", f"Write {FORMAT}.")
    if int(text) > FORMAT:
        raise BadInput(f"The project is in format {text}; this siltrace reads up to {FORMAT}.", "Upgrade siltrace.")
    return int(text)


def _pattern(text: str) -> str:
    try:
        re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise BadInput(f"This is not a regular expression ({error}).", "Correct it, in single quotes.") from None
    # A repeated group that starts with a repeat, like (a+)+, can take for ever on text that nearly matches.
    if re.search(r"\((?:\?:)?(?:\[[^\]]*\]|\\.|[^\\()\[])[+*](?:(?:\\.|[^()\\])[?*])*\)[+*{]", text):
        raise BadInput("A repeat directly inside a repeat is too slow to match.", "Remove the outer + or *.")
    return str(text)


def _mode_names(items: list[Any]) -> list[str]:
    names = [" ".join(scalar(item).split()) for item in items]
    if not all(map(bare, names)):
        raise BadInput("A failure mode here has no name.", "Write the names like [Drift high, Drift low].")
    return sorted(set(names))


def _lacks_a_mode(before: list[str] | None, after: list[str] | None) -> bool:
    """A shorter name is met by more rows, so it counts as another."""
    return isinstance(before, list) and not set(map(bare, before)) <= set(map(bare, after or ()))


RequiredModes = Annotated[
    dict[str, list[str]],
    pairs(device_class, _mode_names, as_list),
    WithJsonSchema({"type": "object", "additionalProperties": {"anyOf": [SCALAR, {"type": "array", "items": SCALAR}]}}),
]


def _narrows_scope(before: list[str] | None, after: list[str] | None) -> bool:
    """Without `systems`, every device is in scope."""
    return after is not None and (before is None or not set(map(bare, before)) <= set(map(bare, after)))


def _is_later(before: str | None, after: str | None) -> bool:
    """Of two dates as ISO 8601 writes them."""
    return before is not None and after is not None and after > before


class RiskCriteria(Record):
    severity: Severities = key(
        "Tolerable frequency by consequence category", higher("Laxer risk criteria"), TARGET, OWN, {}
    )
    likelihood: Likelihoods = key("Frequency by likelihood category", lower("Laxer risk criteria"), TARGET, OWN, {})
    lopa_from: Words = key(
        "The severity category from which a HAZOP row must name a LOPA scenario",
        gone("Fewer HAZOP rows need a LOPA"),
        TARGET,
        OWN,
        "",
    )


class Deviation(Record):
    required = ("rule", "entry", "reason", "approved_by", "expires")

    rule: Words = key("The rule's code", JUDGED, AS_KIND, OWN, "")
    entry: Link = key("The entry that the finding is on", JUDGED, AS_KIND, OWN)
    subject: Words = key(
        "The finding's subject; without it, all that rule's findings on the entry", JUDGED, AS_KIND, OWN, ""
    )
    reason: Evidence = key("Why the plant can live with it", JUDGED, AS_KIND, OWN, "")
    approved_by: Evidence = key("Who accepted it", JUDGED, AS_KIND, OWN, "")
    expires: Date = key(
        "The last day on which it holds", new("New deviation") | when("Deviation extended", _is_later), AS_KIND, OWN
    )
    up_to: Probability = key(
        "For `target-missed`: the worst PFDavg or PFH that is accepted; required in format 2",
        higher("Deviation widened"),
        AS_KIND,
        OWN,
    )


class ReportNumbers(Record):
    verification: Words = key("The verification report's number", NEUTRAL, SIGNING, OWN, "")
    lopa: Words = key("The LOPA report's number", NEUTRAL, SIGNING, OWN, "")
    status: Words = key("The status report's number", NEUTRAL, SIGNING, OWN, "")


class Srs(Entry):
    """The project's cover, with the settings and general requirements that hold for all of it."""

    about = Kind(
        name="srs",
        noun="SRS",
        position=10,
        example_id="SRS-RefineryXYZ",
        id_pattern=r".+",
        folder="",
        section="",
        depends_on=(),
        tables=(),
        reads_every_table=False,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
        in_first_release=True,
    )

    format: Annotated[int, converted(_format), described("2"), Unit.NUMBER] = key(
        "The authoring format. In format 2, credit without evidence is an error",
        lower("Earlier format, which asks for less evidence", or_gone=True),
        AS_KIND,
        OWN,
        1,
    )
    client: Words = key("Whom the SRS is for", NEUTRAL, AS_KIND, OWN, "")
    report_numbers: ReportNumbers | None = key(
        "The numbers, in the client's system, of the reports that go with the SRS", NEUTRAL, SIGNING, OWN
    )
    back_links: Annotated[str, Choice("written", "derived")] = key(
        "With `derived`, a link is written at one end only, and siltrace finds the other",
        JUDGED,
        AS_KIND,
        OWN,
        "written",
    )
    systems: WordList = key(
        "The systems that this SRS is for. A BOM row whose System cell names another is out of scope",
        when("Fewer systems are in scope", _narrows_scope),
        AS_KIND,
        OWN,
        (),
    )
    method: MethodName = key(
        "How PFDavg is calculated", changed("Another method"), AS_KIND, OWN, "iec61508", shows_default=True
    )
    defaults: Function | None = key(
        "General requirements: any function key, inherited unless overridden", JUDGED, AS_KIND, OWN
    )
    max_bypass: Annotated[dict[int, float], pairs(quantities.level, quantities.duration), PAIRS, Unit.DURATION] = key(
        "Longest bypass by SIL", higher("Longer bypass", or_gone=True), AS_KIND, OWN, {}
    )
    reliability_coverage: Fraction = key(
        "Least BOM coverage of a reliability FMEA",
        lower("Lower required coverage", or_gone=True),
        AS_KIND,
        OWN,
        0.8,
        shows_default=True,
    )
    tag_pattern: Annotated[str, converted(_pattern), described("[A-Z]+-[0-9]+")] = key(
        "A regular expression for a device tag among root causes",
        changed("Another tag pattern"),
        AS_KIND,
        OWN,
        DEFAULT_TAG_PATTERN,
    )
    risk_criteria: RiskCriteria | None = key("The categories that scenarios may use", JUDGED, AS_KIND, OWN)
    rules: Annotated[
        dict[str, str], pairs(quantities.normalised, lambda text: one_of(text, (*SEVERITIES, "off"))), PAIRS
    ] = key(
        "Rule code to `error`, `warning`, `note` or `off`",
        down("Rule lowered", "error", None) | down("Rule lowered", *SEVERITIES, "off"),
        AS_KIND,
        OWN,
        {},
    )
    deviations: Many[Deviation] = key("Findings accepted for now", JUDGED, AS_KIND, OWN, ())
    test_grace: Fraction = key(
        "The share of its interval by which a test may be late without an alert",
        higher("Tests may be later", or_new=True),
        AS_KIND,
        OWN,
        0.0,
    )
    error_factor: ErrorFactor = key("The uncertainty of each λDU that states none of its own", MORE_CERTAIN, RATES, OWN)
    diagnostics: Diagnostics = key(
        "The name of each automatic diagnostic, with how often it runs, or with `{every, max_dc}`",
        SLOWER_DIAGNOSTIC,
        RATES,
        OWN,
        {},
    )
    lowest_rates: Annotated[dict[str, float], pairs(device_class, quantities.failure_rate), PAIRS, Unit.RATE] = key(
        "By class of device, the λDU below which a figure is doubted",
        JUDGED,  # `review/weakening.py` tells the direction, since a class that is left out has a floor too
        RATES,
        OWN,
        {},
    )
    required_modes: RequiredModes = key(
        "By class of device, the failure modes that each worksheet must have",
        when("Fewer failure modes are required", _lacks_a_mode),
        MODES,
        OWN,
        {},
    )
    columns: Annotated[dict[str, str], pairs(str, str), PAIRS] = key(
        "For every table in the project: your header to siltrace's column, or to `ignore`", AS_READ, AS_KIND, OWN, {}
    )
    ignore: WordList = key(
        "Files and workbook tabs that are not to be read, like `old/*.xlsx` or `a.xlsx#Notes`",
        more("More files ignored"),
        AS_KIND,
        OWN,
        (),
    )

    @property
    def derives_links(self) -> bool:
        """So too where the key is unreadable. That is an error already, and each link would add another."""
        return self.back_links == "derived" or not self.knows("back_links")

    def lowest_rate(self, name: str) -> float:
        """The least λDU that is believed of a class of device without a justification."""
        return self.lowest_rates.get(name, LOWEST_RATES.get(name, 0.0))

    def records(self) -> Iterator[Record]:
        # The defaults are complete only once a function has inherited them, and are checked there.
        inherited = set(self.defaults.records()) if self.defaults else set()
        return (record for record in super().records() if record not in inherited)
