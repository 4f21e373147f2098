"""How a rule declares itself: its code, its weight and its help, beside its checks."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeVar, get_args

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.model.findings import Finding, Location, Severity

Family = Literal["Input", "Evidence", "Trace", "FMEA", "SIL", "LOPA", "Control"]
FAMILIES: tuple[Family, ...] = get_args(Family)
Check = Callable[..., Iterator[Finding]]
SomeCheck = TypeVar(
    "SomeCheck", bound=Callable[[Analysis], Iterator[Finding]] | Callable[[Analysis, Focus], Iterator[Finding]]
)


@dataclass(frozen=True, eq=False)
class Rule:
    """One kind of fault that siltrace reports. Make one with `rule`."""

    code: str
    family: Family
    when: str
    why: str
    remedy: str
    severity: Severity
    """The most that a finding of it is by default. A check may report a lesser case as a warning."""
    may_be_error: bool
    """Its check may report a graver case as an error, whatever `severity` is."""
    is_fixed: bool
    """It cannot be lowered, nor accepted as a deviation."""
    decides_verdict: bool
    """From format 2 on it cannot be lowered for the whole project; only a signed deviation accepts a finding."""
    error_from_format: int
    """In a project of an earlier format its findings are only warnings."""
    has_figure: bool
    """Its findings are about a PFDavg or PFH, which a deviation must bound with `up_to`."""
    raised_in: str
    """For a rule without a check, the part of siltrace that raises it."""
    module: str
    """The module that declares it."""
    checks: list[Check] = field(default_factory=list, repr=False)

    @property
    def gravest(self) -> Severity:
        """The highest severity that a finding of it can have by default."""
        if self.may_be_error:
            return "error"
        return self.severity

    def check(self, function: SomeCheck) -> SomeCheck:
        """A decorator: run this function on every project, to look for faults of this rule.

        It runs on the whole plant, unless it takes a `focus` and so makes the promise that `Focus` states.
        """
        self.checks.append(function)
        return function

    def finding(
        self,
        entry: str,
        subject: str,
        where: Location,
        problem: str,
        hint: str,
        severity: Severity = "error",
        *,
        paste: str = "",
        error_from_format: int = 1,
        cause: Finding | None = None,
        figure: float | None = None,
    ) -> Finding:
        """A finding of this rule. `Finding` says what each part means."""
        return Finding(
            self.code,
            entry,
            subject,
            where,
            problem,
            hint,
            severity,
            paste=paste,
            error_from_format=error_from_format,
            cause=cause,
            figure=figure,
        )


DECLARED: dict[str, Rule] = {}
"""The rules of the modules imported so far. `catalogue.RULES` has them all."""


def rule(
    code: str,
    *,
    family: Family,
    when: str,
    why: str,
    remedy: str,
    severity: Severity = "error",
    may_be_error: bool = False,
    is_fixed: bool = False,
    decides_verdict: bool = False,
    error_from_format: int = 1,
    has_figure: bool = False,
    raised_in: str = "",
) -> Rule:
    """Declare a rule. `when`, `why` and `remedy` are its help; `Rule` explains the other parts.

    Example:
        NO_TITLE = rule("no-title", family="Control", when="...", why="...", remedy="...")

        @NO_TITLE.check
        def untitled_entries(analysis: Analysis) -> Iterator[Finding]: ...
    """
    if code in DECLARED:
        raise ValueError(f"The rule {code} is already declared in {DECLARED[code].module}.")
    calling_module = sys._getframe(1).f_globals["__name__"]
    DECLARED[code] = Rule(
        code=code,
        family=family,
        when=when,
        why=why,
        remedy=remedy,
        severity=severity,
        may_be_error=may_be_error,
        is_fixed=is_fixed,
        decides_verdict=decides_verdict,
        error_from_format=error_from_format,
        has_figure=has_figure,
        raised_in=raised_in,
        module=calling_module,
    )
    return DECLARED[code]
