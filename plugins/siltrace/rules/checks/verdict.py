"""The case as a whole: no function goes without a verdict, and its requirements are complete."""

from collections.abc import Collection, Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.topics import TOPICS, topics_of
from siltrace.model.entry import Entry
from siltrace.model.findings import Finding
from siltrace.rules.declaration import rule

NOT_VERIFIED = rule(
    "not-verified",
    family="SIL",
    is_fixed=True,
    when="A function has no verdict, and no other finding says why.",
    why="A build must never pass with a function that was not verified.",
    remedy="Complete what the message names.",
    raised_in="siltrace.rules.checks.verdict",
)

SRS_INCOMPLETE = rule(
    "srs-incomplete",
    family="SIL",
    severity="note",
    when="A function neither covers nor inherits a topic of IEC 61511-1 10.3.2.",
    why="What the SRS leaves out, the designer will guess.",
    remedy="Add it under `requirements`, or in `defaults`.",
)


def unexplained_verdicts(analysis: Analysis, errors: list[Finding], entries: Collection[Entry]) -> Iterator[Finding]:
    """The last net. Rules hold back to avoid cascades, and must never all hold back on one function.

    It needs the errors that the checks found, so `policy` runs it after them.
    """
    faulted = {name for error in errors for name in (error.entry, *error.also_on)}
    for function in analysis.verifications:
        if function not in entries or (verification := analysis.verifications[function]).verdict == "pass":
            continue
        documents = (function, *analysis.plant.neighbours(function))
        if any(entry.id in faulted for entry in documents):
            continue
        sentences = [f"{function.id} does not pass: its verdict is {verification.verdict}.", *verification.doubts]
        hint = "Give every channel its devices, and every device its rates."
        yield NOT_VERIFIED.finding(function.id, "verdict", function.at("id"), " ".join(sentences), hint)


@SRS_INCOMPLETE.check
def srs_topics(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """What the SRS leaves out, the designer will guess."""
    for function, verification in focus.verifications.items():
        lacking = []
        for topic in topics_of(function, has_lopa=bool(verification.scenarios)):
            # A missing required key has its own finding.
            is_required = not set(function.required).isdisjoint(TOPICS[topic.name].keys)
            if topic.status == "lacking" and not is_required:
                lacking.append(topic.name)
        if lacking and function.knows("requirements"):
            problem = (
                f"{function.id} says nothing on {display.counted(len(lacking), 'topic')} of IEC 61511-1 10.3.2: "
                f"{', '.join(lacking)}."
            )
            hint = "Add each under `requirements`, here or in the SRS's `defaults`."
            yield SRS_INCOMPLETE.finding(function.id, "requirements", function.at("id"), problem, hint)
