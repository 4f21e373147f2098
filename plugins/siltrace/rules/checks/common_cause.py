"""Checks on what a redundant group claims against common causes: annex D scores, and independence of design."""

from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.constraints import twin_devices
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding
from siltrace.reliability.annex_d import VOTE_FACTORS
from siltrace.reliability.bands import exceeds
from siltrace.rules.checks.input import INVALID_VALUE, invalid
from siltrace.rules.checks.stated import STATED_VALUE
from siltrace.rules.common import all_groups


@INVALID_VALUE.check
def votes_without_a_factor(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The scores give the β of a 1oo2 vote, which for another may be too low."""
    for function, group in all_groups(focus):
        if group.spec.annex_d and group.is_sound and (group.voting.m, group.voting.n) not in VOTE_FACTORS:
            problem = f"Annex D has no factor for {group.voting}, only for redundant votes of up to five channels."
            yield invalid(function, group.spec, "annex_d", problem, "Delete it. For a larger vote, state `beta`.")


@STATED_VALUE.check
def betas_below_annex_d(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The SRS may be more cautious than its scores, never less."""
    for function, group in all_groups(focus):
        spec = group.spec
        scores = spec.annex_d and spec.annex_d.common_cause(group.voting, group.role)
        if not scores:
            continue
        for name, stated, scored in (("beta", spec.beta, scores[0].beta), ("beta_d", spec.beta_d, scores[1].beta)):
            if stated is not None and exceeds(scored, stated):
                problem = (
                    f"`{name}` is {display.stated_percent(stated)}, but annex D gives {display.stated_percent(scored)}."
                )
                yield STATED_VALUE.finding(function.id, group.name, spec.at(name), problem, "Raise it, or delete it.")


@INVALID_VALUE.check
def independence_without_diversity(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A design fault strikes every device of one model at once, however far apart they stand."""
    for function, group in all_groups(focus):
        if not group.spec.sc_independence or not group.is_sound or group.channel_rates is None:
            continue
        if not group.voting.redundant:
            problem = f"{group.name} votes {group.voting}, so no other channel covers a design fault."
            yield invalid(function, group.spec, "sc_independence", problem, "Delete it: it earns nothing.")
        elif twins := twin_devices(group):
            problem = (
                f"{twins[0].tag} and {twins[1].tag} are not shown to be of different models, so they are not diverse."
            )
            hint = "Give each its Model on the BOM or in its data row. If they are alike, delete `sc_independence`."
            yield invalid(function, group.spec, "sc_independence", problem, hint)
