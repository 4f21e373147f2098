"""Holds what is worked out on demand against a full check."""

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus, Surroundings
from siltrace.assessment import LazyAssessment
from siltrace.model.function import Function
from siltrace.rules.catalogue import FOCUSED


def broken_promises(analysis):
    """The findings that a check makes at one entry, outside that entry's surroundings."""
    surroundings, broken = Surroundings(analysis), []
    for check in FOCUSED:
        everywhere = list(check(analysis, Focus(analysis, set())))
        if not list(check(analysis, analysis.remembered(Focus))):
            continue
        for entry in analysis.project.entries.values():
            allowed = surroundings.of(entry) | {analysis.settings}
            for finding in check(analysis, Focus(analysis, {entry})):
                for one in () if finding in everywhere else filter(None, (finding, finding.cause)):
                    named = {one.entry, *one.also_on} <= {other.id for other in allowed}
                    if not named or allowed.isdisjoint(surroundings.written_in([one.where.file])):
                        broken.append((check.__name__, entry.id, one))
    return broken


def assert_equal_to_full_check(full, chance, most=12):
    """Each question goes to an assessment that has been asked nothing. Returns how many needed no full check."""
    old = full.analysis
    questions = [("findings_in", file) for file in ("", *old.tree.files)]
    questions += [("findings_on", entry) for entry in full.project.entries.values()]
    questions = chance.sample(questions, min(most, len(questions)))
    questions += [("findings_around", function) for function in full.project.of(Function)]
    analysis, on_demand = Analysis(old.project, old.tree, old.today), 0
    for name, subject in questions:
        lazy = LazyAssessment(analysis)
        assert getattr(lazy, name)(subject) == getattr(full, name)(subject), (name, getattr(subject, "id", subject))
        on_demand += not lazy.is_checked
    assert LazyAssessment(analysis).status().errors == full.status().errors
    return on_demand
