"""Export each low-demand function as a fault tree, so that an assessor can repeat its PFDavg in another tool."""

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.exports.open_psa_tree import as_open_psa, scram_command
from siltrace.model.identifiers import slug, unique_names
from siltrace.reliability.exact import TimeModel
from siltrace.views.pages.common import open_errors


def left_out(assessment: Assessment) -> list[str]:
    """A sentence for each function that gets no file."""
    sentences = []
    for function, verification in assessment.analysis.verifications.items():
        if reason := _why_left_out(verification):
            sentences.append(f"{function.id} is left out: {reason}.")
    return sentences


def as_open_psa_files(assessment: Assessment, stamp: str) -> dict[str, bytes]:
    trees = []
    for verification in assessment.analysis.verifications.values():
        model = verification.performance.time_model
        if model and not _why_left_out(verification):
            trees.append((verification, model))
    stems = unique_names([slug(verification.function.id) for verification, _ in trees], 120)
    files = {}
    for stem, (verification, model) in zip(stems, trees, strict=True):
        name, function = f"{stem}.xml", verification.function
        notes = _how_to_repeat(verification, model, name) | _caveats(assessment, verification) | {"Source": stamp}
        files[name] = as_open_psa(model, f"{function.id} {function.title}", notes)
    return files


def _why_left_out(verification: Verification) -> str:
    function, performance = verification.function, verification.performance
    if not function.knows("demand_mode"):
        return "its demand mode could not be read. `siltrace check` says why"
    if not function.low_demand:
        return "it is judged by PFH, and these fault trees give PFDavg, for low demand only"
    if performance.refusal:
        return f"it is too complex for the exact method, since it {performance.refusal}"
    if performance.time_model is None or performance.pfd_avg is None:
        return "it has no PFDavg. Its page and `siltrace check` say what is missing"
    return ""


def _how_to_repeat(verification: Verification, model: TimeModel, file_name: str) -> dict[str, str]:
    period = "The average is over the function's mission time, from new."
    if not model.mission_time_h:
        period = "Its devices have no mission time in common, so the average is over whole test cycles."
    notes = {
        "Command": scram_command(model, file_name),
        "Exact PFDavg by siltrace": f"{model.average:.5E}",
        "How to compare": (
            f"Compare PFD-avg in SCRAM's report with siltrace's exact figure. {period} "
            "SCRAM's time step leaves a small difference, and a shorter step reduces it."
        ),
        "Result on its page": (
            f"PFDavg {display.scientific(verification.result(), verification.limit_value)}, "
            f"by the method {verification.performance.method}."
        ),
        "Not expressed": (
            "Nothing that counts in the exact figure is left out. As in that figure, repair, the switch-over of a "
            "1oo2D, time under test and each fixed probability are constants, and a common cause is one event. "
            "The tree repeats the arithmetic, not the choice of rates or model. It says nothing about "
            "fault tolerance, systematic capability or the uncertainty of the data."
        ),
    }
    if tags := [device.tag for subsystem in verification.subsystems for device in subsystem.with_figures]:
        notes["Certified figures"] = (
            f"The vendor's PFDavg for {', '.join(tags)} is a constant probability. "
            "What a test with a coverage below 100% adds to it is a λDU that is never tested."
        )
    if not model.mission_time_h and any(group.settings.mission_time for group in verification.groups):
        notes["Mission times"] = "Each group's replacement is written as a test that reveals all of its faults."
    if any(any(event.waits_h) for event in model.tree.events):
        notes["Staggered tests"] = (
            "A common cause lasts until enough channels have been tested to restore the vote. "
            "The format has no word for that, so the wait after the first test is a figure from siltrace."
        )
    return notes


def _caveats(assessment: Assessment, verification: Verification) -> dict[str, str]:
    """What an assessor who gets only this file must know before trusting its numbers."""
    function, notes = verification.function, {}
    if claims := unsupported_claims(assessment.analysis, function):
        credits = "; ".join(claim.credit for claim in claims)
        notes["Evidence"] = f"This function rests on claims without evidence: {credits}."
    if verification.doubts:
        notes["Doubts"] = f"The figures may be incomplete: {'; '.join(verification.doubts)}"
    if not assessment.ok:
        own = len(open_errors(assessment.findings_around(function)))
        notes["Open errors"] = (
            f"The project has errors ({own} on this function and its documents), so this file is not fit to issue."
        )
    return notes
