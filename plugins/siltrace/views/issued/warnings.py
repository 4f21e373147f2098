"""What a cover says against its document."""

from collections.abc import Iterator, Sequence

from siltrace import display
from siltrace.analysis.claims.gathering import claims_of_scenario, unsupported_claims
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.hazard import Hazard
from siltrace.views import document as doc
from siltrace.views.inclusions import REMEDY, inclusions_in
from siltrace.views.issued.day import lapses
from siltrace.views.pages import common

_MOST_LAPSES = 4


def concerned(assessment: Assessment, entry: Entry) -> list[Entry]:
    """The entry, and the functions whose results its own document shows or serves."""
    return list(dict.fromkeys([entry, *assessment.analysis.plant.functions_served(entry)]))


def _lacks_evidence(assessment: Assessment, entry: Entry) -> bool:
    analysis = assessment.analysis
    if isinstance(entry, Hazard):
        claims = (claim for lopa in analysis.scenarios[entry] for claim in claims_of_scenario(analysis, lopa))
        return not all(claim.is_supported for claim in claims)
    return isinstance(entry, Function) and bool(unsupported_claims(analysis, entry))


def _doubts(assessment: Assessment, entries: Sequence[Entry]) -> Iterator[doc.Banner]:
    verdicts = {one: assessment.analysis.verifications[one].verdict for one in entries if isinstance(one, Function)}
    doubted: dict[str, Sequence[Entry]] = {
        "The target is not met": [one for one in verdicts if verdicts[one] == "fail"],
        "The target cannot be verified yet": [one for one in verdicts if verdicts[one] == "unknown"],
        "Results rest on claims without evidence": [one for one in entries if _lacks_evidence(assessment, one)],
        "The project holds figures that were not read": [
            one for one in verdicts if common.unread_content(assessment, one)
        ],
    }
    for title, named in doubted.items():
        if named:
            yield doc.Banner("warn", title, display.listed(entry.id for entry in named))


def _time_limit(assessment: Assessment, entries: Sequence[Entry]) -> Iterator[doc.Banner]:
    if found := lapses(assessment, entries):
        lines = [f"Until {last_day}, {what}." for last_day, what in found[:_MOST_LAPSES]]
        if later := found[_MOST_LAPSES:]:
            lines.append(f"{len(later):,} more follow.")
        yield doc.Banner("warn", f"Not for issue or use after {found[0].last_day}", doc.lines(lines))


def cover_warnings(assessment: Assessment, sources: Sequence[Entry], entry: Entry | None = None) -> list[doc.Banner]:
    """For one entry's own document; or without `entry`, for a document about the whole project."""
    entries = concerned(assessment, entry) if entry else list(assessment.project.entries.values())
    findings = assessment.findings_on(entry) if entry else assessment.findings
    banners = []
    if errors := common.open_errors(assessment.findings_around(entry) if isinstance(entry, Function) else findings):
        title = f"Not for issue: {display.counted(len(errors), 'error')} open"
        banners.append(doc.Banner("bad", title, "See the findings of the verification report."))
    if missing := inclusions_in(sources):
        banners.append(doc.Banner("bad", "Not for issue: text is missing", doc.lines([*map(str, missing), REMEDY])))
    return [*banners, *_doubts(assessment, entries), *_time_limit(assessment, entries)]
