"""A function's time in service, beside its design."""

from siltrace import display
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.operation.event_alerts import moment
from siltrace.operation.history import hours_between
from siltrace.operation.service import Service
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.figures.operated import operated_figure
from siltrace.views.pages.function import longest_interval
from siltrace.views.standing import status_of

_MOST_EVENTS = 30


def _met_by_records(assessment: Assessment, is_met: bool | None) -> Badge:
    if is_met and assessment.status().errors:
        return Badge("Met, records in doubt", "warn")
    return doc.met(is_met)


def limit_badge(assessment: Assessment, found: Verification) -> Badge:
    is_known = found.result() is not None and found.limit_value is not None
    return _met_by_records(assessment, not found.missed if is_known else None)


def _result_row(assessment: Assessment, basis: str, found: Verification) -> list[Inline]:
    result, limit = found.result(), found.limit_value
    longest = longest_interval(found, found.longest_interval_h)
    return [
        basis,
        found.measure,
        doc.scientific(result, limit),
        doc.scientific(limit, result),
        limit_badge(assessment, found),
        longest,
    ]


def _results(assessment: Assessment, service: Service) -> Table:
    rows = [_result_row(assessment, "As designed", service.as_designed)]
    if service.function.low_demand and service.hours:
        pfd, limit = service.pfd_as_operated, service.as_designed.limit_value
        badge = _met_by_records(assessment, None if pfd is None or limit is None else not service.missed_as_operated)
        if (so_far := service.pfd_as_designed_so_far) is not None:
            rows.append(["As designed, over the same years", "PFDavg", doc.scientific(so_far, pfd), "", "", ""])
        rows.append(["As operated", "PFDavg", doc.scientific(pfd, limit), doc.scientific(limit, pfd), badge, ""])
    rows.append(_result_row(assessment, "On the field rates", service.on_field_rates))
    headers = ["Basis", "Measure", "Result", "Limit", "Against the limit", "Longest test interval that meets it"]
    return Table("Results in service", headers, rows)


def _count(count: int, assumed_rate: float | None, hours: float) -> Inline:
    if assumed_rate is None:
        return str(count)
    return str(count), doc.muted(f" ({assumed_rate * hours:.2g} expected)")


def _counts(service: Service) -> doc.Facts:
    bypasses = display.counted(len(service.bypasses), "time")
    return doc.Facts(
        [
            ("In service since", f"{service.function.in_service} ({display.years(service.hours)})"),
            ("Demands", _count(len(service.demands), service.assumed_demand_rate, service.hours)),
            ("Spurious trips", _count(len(service.spurious_trips), service.assumed_spurious_rate, service.hours)),
            ("Hours in bypass", (f"{service.bypass_hours:,.1f} h", doc.muted(f" ({bypasses})"))),
        ]
    )


def _events(service: Service) -> list[Block]:
    history = service.history
    events = []
    for when, log, trip in history.trips[service.function]:
        what = "Demand" if trip.is_demand else "Spurious trip"
        if trip.has_worked is False:
            what += ", failed"
        events.append((when, what, trip.text("cause"), trip.closed_by, log))
    for bypass in service.bypasses:
        subject = display.listed(tag.text for tag in bypass.tags) or "the whole function"
        length = "still open" if bypass.is_open else f"{hours_between(bypass.since, bypass.until):.4g} h"
        row = bypass.row
        events.append((bypass.when, f"Bypass of {subject}, {length}", row.text("reason"), row.closed_by, bypass.log))
    for key, placing in history.plant.devices(service.function).items():
        for when, log, failure in history.failures_of.get(key, ()):
            what = f"Failure of {placing.tag.text}, {failure.failure_class or 'no Class'}"
            events.append((when, what, failure.text("failure"), failure.closed_by, log))
        for when, log, replacement in history.replacements.get(key, ()):
            what = f"Replacement of {placing.tag.text}"
            events.append((when, what, replacement.text("reason"), replacement.closed_by, log))
    if not events:
        return []
    events.sort(key=lambda event: event[0], reverse=True)
    rows: list[list[Inline]] = [
        [doc.Styled("tag", moment(when)), what, detail, closed_by, doc.link(log)]
        for when, what, detail, closed_by, log in events[:_MOST_EVENTS]
    ]
    title = f"Trips, bypasses, failures and replacements ({len(events):,})"
    if len(events) > _MOST_EVENTS:
        title += f", the latest {_MOST_EVENTS}"
    table = Table("Events", ["Date", "Event", "Detail", "Closed by", "Log"], rows)
    return [doc.Fold(title, "events", [doc.without_empty_columns(table)])]


def in_service(assessment: Assessment, function: Function) -> list[Block]:
    status = status_of(assessment)
    if status is None:
        return []
    service = status.services.get(function)
    if service is None:
        start = f"It goes into service on {function.in_service}." if function.in_service else ""
        return [doc.Paragraph(doc.with_code(start or "It has no `in_service` date, so no test of it is ever due."))]
    blocks: list[Block] = [
        _results(assessment, service),
        doc.note(
            (
                doc.status_date(status.as_of),
                ". As operated is the exact method on the real tests, bypasses, repairs and replacements, averaged "
                "over the time in service so far. Compare it with the design over the same years. "
                "The field rates are the design's rates, updated by the failures in the logs.",
            )
        ),
    ]
    if service.model and function.low_demand:
        blocks.append(operated_figure(service, service.model))
    return [*blocks, _counts(service), *_events(service)]
