"""The implementation checklists of the SRS standard (9) and the FMEA standard (13), ticked where a rule can tell."""

from collections.abc import Callable
from typing import NamedTuple

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.assessment import Assessment
from siltrace.model.documents import Fmea
from siltrace.model.entry import Entry
from siltrace.model.function import Function
from siltrace.model.srs import Srs
from siltrace.rules.catalogue import RULES
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table

Outstanding = Callable[[Assessment], list[Entry]]


class Item(NamedTuple):
    text: str
    rules: str = ""
    """It is open while any of these has a finding, accepted or not."""
    outstanding: Outstanding | None = None


def _pending(assessment: Assessment) -> list[Entry]:
    return [function for function in assessment.project.of(Function) if function.stage == "specification"]


def _uncomputed(assessment: Assessment) -> list[Entry]:
    return [f for f, found in assessment.analysis.verifications.items() if found.doubts or found.sil_achieved is None]


def _unproven(assessment: Assessment) -> list[Entry]:
    return [
        function for function in assessment.project.of(Function) if unsupported_claims(assessment.analysis, function)
    ]


def _without_lopa(assessment: Assessment) -> list[Entry]:
    return [f for f, found in assessment.analysis.verifications.items() if found.required_sil is None]


def _unscored(assessment: Assessment) -> list[Entry]:
    functions = assessment.project.of(Function)
    return [
        f
        for f in functions
        if any(group.voting.redundant and not (group.beta_score or group.annex_d) for group in f.groups())
    ]


def _unsigned(kind: type[Entry], is_done: Callable[[Entry], object]) -> Outstanding:
    """With no such entry at all, it is the functions that wait for one."""
    return lambda assessment: (
        [entry for entry in assessment.project.of(kind) if not is_done(entry)]
        if assessment.project.of(kind)
        else list(assessment.project.of(Function))
    )


def _is_approved(entry: Entry) -> bool:
    return entry.status == "approved"


_CHECKLISTS = {
    "SRS checklist": (
        Item("Each function and its hazard name each other", "one-way-link broken-link"),
        Item(
            "Each SIL target is backed by a LOPA",
            "sil-below-lopa unprotected-scenario layer-not-independent layer-overcredited",
            _without_lopa,
        ),
        Item("The SRS has a cover", "no-srs"),
        Item("Header, functional and bypass requirements are filled in", "missing-field bypass-duration response-time"),
        Item(
            "The architecture is stated, down to device tags and sheets",
            "voting-mismatch phantom-device trace-gap",
            _pending,
        ),
        Item("β is scored for each redundant group", "", _unscored),
        Item("PFDavg or PFH is computed, with its sensitivity to the interval", "no-failure-data", _uncomputed),
        Item(
            "Each credit has its evidence, and every figure is read",
            "unsupported-claim conflicting-rates unread-content",
            _unproven,
        ),
        Item("Each result meets its target", "target-missed optimistic-method", _uncomputed),
        Item(
            "The architectural constraints are met",
            "architecture systematic-capability diagnostic-coverage",
            _uncomputed,
        ),
        Item("Title blocks, FMEAs, SATs and proof tests agree with the SRS", "disagrees-with-srs trace-gap", _pending),
        Item("The designer and the FMEA analyst have confirmed sheets and targets"),
        Item(
            "Someone other than its preparer has reviewed the SRS",
            "approval",
            _unsigned(Srs, lambda entry: entry.reviewed_by),
        ),
        Item("The calculations have been checked independently"),
        Item("The SRS is approved", "approval", _unsigned(Srs, _is_approved)),
        Item("The SRS is registered, issued and distributed"),
    ),
    "FMEA checklist": (
        Item("Each function has an FMEA over all of its sheets", "trace-gap one-way-link", _pending),
        Item("Entries and items are numbered, each once", "id-format duplicate-id"),
        Item(
            "Each device with dangerous failures has its place in a subsystem",
            "unallocated-device voting-mismatch",
            _pending,
        ),
        Item("Each device has failure data with a source", "no-failure-data missing-source", _pending),
        Item(
            "Each BOM device is analysed or excluded, and each tag is on a BOM", "coverage-gap phantom-device", _pending
        ),
        Item("The failure modes of each device are complete and credible"),
        Item("Each mode is classified, and detected or justified", "undetected-mode stated-value", _pending),
        Item("Rates, SFF and PFDavg are computed for each subsystem", "", _uncomputed),
        Item("Architecture and PFDavg meet the SIL", "architecture target-missed optimistic-method", _uncomputed),
        Item("β is scored for each redundant group", "", _unscored),
        Item("Each dangerous undetected mode has a test step or a stated reason", "untested-mode", _pending),
        Item("Recommendations are recorded for each deficiency"),
        Item("The chain from hazard to SAT is whole", "trace-gap broken-link one-way-link", _pending),
        Item(
            "Someone other than its preparer has reviewed each FMEA",
            "approval",
            _unsigned(Fmea, lambda entry: entry.reviewed_by),
        ),
        Item("Each FMEA is approved", "approval", _unsigned(Fmea, _is_approved)),
        Item("The FMEAs are filed with the safety documentation"),
    ),
}


_PURPOSES = {
    "SRS checklist": "Clause 9 of the SRS standard, a method paper, asks three things before an SRS is issued: that "
    "each function is specified and meets its SIL, that the drawings, FMEAs and tests agree with it, and that "
    "someone independent has checked it before it is approved.",
    "FMEA checklist": "Clause 13 of the FMEA standard, a method paper, asks that every device of a function is "
    "analysed from sourced data, that the results meet the SIL, that a proof test looks for each dangerous undetected "
    "mode, and that someone independent has checked the FMEA before it is approved.",
}


def _state(assessment: Assessment, item: Item, is_readable: bool) -> list[Inline]:
    codes = item.rules.split()
    if not codes and item.outstanding is None:
        return [doc.Styled("tag", "☐ By hand"), ""]
    blocking = [finding.entry or finding.where.file for finding in assessment.findings if finding.rule in codes]
    blocking += [entry.id for entry in item.outstanding(assessment)] if item.outstanding else []
    if blocking:
        return [Badge("Open", "bad"), display.listed(dict.fromkeys(blocking))]
    if off := [code for code in codes if assessment.project.settings.rules.get(code) == "off"]:
        return [Badge("Unknown", "warn"), f"Switched off: {', '.join(off)}"]
    return (
        [Badge("Done", "good"), ""] if is_readable else [Badge("Unknown", "warn"), "Part of the project is unreadable"]
    )


def checklists(assessment: Assessment) -> list[Block]:
    is_readable = not any(RULES[finding.rule].is_fixed and finding.fails() for finding in assessment.findings)
    blocks: list[Block] = []
    for title, items in _CHECKLISTS.items():
        rows = [[item.text, *_state(assessment, item, is_readable)] for item in items]
        blocks += [
            doc.Heading(title, title.lower().replace(" ", "-")),
            doc.Paragraph(_PURPOSES[title]),
            doc.without_empty_columns(Table(title, ["Item", "State", "Because of"], rows)),
        ]
    return blocks
