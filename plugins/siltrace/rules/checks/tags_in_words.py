"""Independence is checked on the devices that are listed, so a tag must not stand only in a name."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.lopa import Lopa, is_own_function
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding, quoted
from siltrace.model.function import Function
from siltrace.model.hazard import Cause, Protection
from siltrace.model.tags_in_text import KnownNames
from siltrace.rules.checks.slips import DOUBTFUL_VALUE


def _named(lopa: Lopa, function: Function) -> Iterator[tuple[Entry, Cause | Protection, str, str]]:
    """Each cause and credited layer: the entry that it is written in, its record, what it is, and its words."""
    for path in lopa.paths:
        if not path.cause.is_own_failure:
            yield lopa.hazard, path.cause, "cause", path.cause.name
        for layer in path.layers:
            if layer.earns_credit and not layer.function and not is_own_function(layer, function):
                words = layer.entry.title if layer.entry else layer.name
                yield layer.entry or lopa.hazard, layer.protection, "layer", words


@DOUBTFUL_VALUE.check
def own_tags_in_words(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """`High alarm from LSHH-101` is no independent layer for the function that LSHH-101 trips."""
    for lopa in focus.lopas():
        if lopa.function is None:
            continue
        own = KnownNames(placing.tag.text for placing in analysis.plant.devices(lopa.function).values())
        for entry, record, noun, words in _named(lopa, lopa.function):
            if record.devices or not record.knows("devices") or not (tags := own.found_in(words)):
                continue
            problem = (
                f"The {noun} {quoted(words)} names {display.listed(tags)}, which {lopa.function.id} uses. "
                "It lists no devices, so it is taken to be independent of that function."
            )
            hint = f"List the devices that it depends on, under `devices` or in a column {noun.title()} devices."
            yield DOUBTFUL_VALUE.finding(entry.id, words, record.at("name", "title"), problem, hint)
