"""The project follows the house scheme: its IDs, and one SRS entry."""

from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.model.documents import Fmea
from siltrace.model.findings import Finding
from siltrace.model.identifiers import follows_scheme
from siltrace.model.srs import Srs
from siltrace.rules.declaration import rule

ID_FORMAT = rule(
    "id-format",
    family="Trace",
    severity="warning",
    when="An ID without `kind` does not follow the usual pattern, like SF-PRES-001.",
    why="IDs that follow one scheme are recognised in prose and on drawings.",
    remedy="Rename it, or add `kind`.",
)

NO_SRS = rule(
    "no-srs",
    family="Trace",
    severity="warning",
    when="The project has functions and no SRS entry.",
    why="The method, defaults and risk criteria may have been lost with it.",
    remedy="Add an SRS entry.",
)


@ID_FORMAT.check
def id_format(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """An ID that does not follow the usual pattern of IDs would not be recognised in running text."""
    for entry in focus.entries:
        if isinstance(entry, Fmea) and not entry.lacks("model"):
            continue  # it is named after its model
        if entry.lacks("kind") and not follows_scheme(entry.id):
            hint = f"Write it like {entry.about.example_id}, or add `kind: {entry.about.name}` to keep your own."
            yield ID_FORMAT.finding(
                entry.id, entry.id, entry.at("id"), f"{entry.id} does not follow the usual pattern of IDs.", hint
            )


@NO_SRS.check
def no_srs(analysis: Analysis) -> Iterator[Finding]:
    """If the SRS entry is lost, default settings must not take over unnoticed."""
    function = next(iter(analysis.verifications), None)
    if function and not analysis.project.of(Srs) and analysis.settings.knows("method"):
        problem = "The project has no SRS entry, so it has no cover, and default settings apply."
        yield NO_SRS.finding(function.id, "", function.at("id"), problem, "Run `siltrace new srs SRS-YourPlant`.")
