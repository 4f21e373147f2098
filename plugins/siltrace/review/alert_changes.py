"""The alerts that a change brings or ends."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from siltrace.assessment import Assessment
from siltrace.operation.alert import Alert
from siltrace.review.weakening import Remark

_IDENTITIES: tuple[Callable[[Alert], object], ...] = (
    lambda alert: (alert.rule, alert.problem),
    lambda alert: (alert.rule, alert.entry, alert.subject, alert.event),
)
"""An alert is the same if it reads the same, or else if only the figures that it quotes have moved."""


def alert_changes(before: Assessment, after: Assessment, *, is_explained: bool) -> Iterator[Remark]:
    """Both sides on one day. An alert that ends while nothing else changes its meaning was hidden, not answered."""
    today = after.analysis.today
    ended, brought = before.status(today).alerts, after.status(today).alerts
    for identity in _IDENTITIES:
        waiting: dict[object, list[Alert]] = defaultdict(list)
        for alert in ended:
            waiting[identity(alert)].append(alert)
        unpaired = []
        for alert in brought:
            if alike := waiting[identity(alert)]:
                alike.pop()
            else:
                unpaired.append(alert)
        ended, brought = [alert for alike in waiting.values() for alert in alike], unpaired
    for alert in ended:
        yield Remark(
            alert.entry, "Alert ended", f"{alert.rule}: {alert.problem}", weakens=not is_explained, role="report"
        )
    for alert in brought:
        yield Remark(alert.entry, "New alert", f"{alert.rule}: {alert.problem}", weakens=False, role="report")
