"""A recorded review holds only for the content that was reviewed."""

from siltrace.rules.declaration import rule

SUSPECT_LINK = rule(
    "suspect-link",
    family="Trace",
    severity="warning",
    may_be_error=True,
    when="Something that an entry depends on changed after its recorded review. An error if the entry is approved.",
    why="The review was of content that is no longer there.",
    remedy="Review the change, then run `siltrace review --stale --by NAME`.",
    raised_in="siltrace.rules.staleness",  # it needs the other rules' findings
)
