"""Figures that somebody typed: each has a source, and agrees with what is computed."""

import math
from collections.abc import Iterator

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.focus import Focus
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.documents import Data, Fmea
from siltrace.model.fields import is_evidence
from siltrace.model.findings import Finding
from siltrace.model.function import Function
from siltrace.model.rows import DataRow, ModeRow, Row, Table, WorksheetRow
from siltrace.reliability.bands import exceeds
from siltrace.rules.common import all_groups
from siltrace.rules.declaration import rule

STATED_VALUE = rule(
    "stated-value",
    family="FMEA",
    when="A typed figure differs from the computed one. A warning for a totals row.",
    why="One of the two is out of date.",
    remedy="Correct the inputs, or delete the typed figure.",
)

MISSING_SOURCE = rule(
    "missing-source",
    family="FMEA",
    when="A failure rate has no data source.",
    why="An assessor must be able to trace each figure.",
    remedy="Fill in the Data source column.",
)

DESIGN_RATE_EXCEEDED = rule(
    "design-rate-exceeded",
    family="FMEA",
    severity="warning",
    when="The hardware's λDU, type or SC is not as good as the SRS assumed.",
    why="The SRS's own calculation is then too favourable.",
    remedy="Improve the hardware, or revise `design`.",
)

_ROUNDING = 0.005
"""The share by which a total may be off because its figures were rounded first."""


def _computed(row: WorksheetRow, column: str) -> float | None:
    """What the rest of the row gives for this column, or None if it gives nothing."""
    if column == "rate":
        return math.fsum(cause.rate or 0.0 for cause in row.causes) or None
    if column == "mtbf":
        return 1 / row.rate if row.rate else None
    if not isinstance(row, ModeRow) or not row.rates:
        return None
    # A DC without a diagnostic has its own finding, and explains a difference here.
    if row.effect == "D" and row.claimed_dc and not row.has_diagnostic:
        return None
    return float(getattr(row.rates, column))


def _disagreement(row: WorksheetRow, column: str) -> str:
    """How the figure typed in this column differs from the computed one, or nothing if they agree."""
    typed, computed = row.stated[column], _computed(row, column)
    if computed is None or typed.agrees_with(computed):
        return ""
    if column == "rate":
        # Causes without a rate of their own may make up the rest.
        if computed < typed.value and any(cause.rate is None for cause in row.causes):
            return ""
        result = f"its root causes add up to {display.scientific(computed)} per hour"
    elif column == "mtbf":
        result = f"the row gives {display.years(computed)}"
    else:
        result = f"the row gives {display.scientific(computed)} per hour"
    header = row.table.headers[row.table.columns[column]]
    return f"{header} is typed as {row.text(column)}, but {result}"


@STATED_VALUE.check
def stated_figures(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A typed figure that can be computed must agree with it, within its own rounding."""
    hint = "Correct the inputs, or clear the typed figure: it is computed."
    for fmea in focus.of(Fmea):
        for row in fmea.rows(WorksheetRow):
            wrong = {}
            for column in row.stated:
                if disagreement := _disagreement(row, column):
                    wrong[column] = disagreement
            if wrong:
                first_column = next(iter(wrong))
                problem = f"{row.item}: {'; '.join(wrong.values())}."
                yield STATED_VALUE.finding(fmea.id, row.item, row.at(first_column), problem, hint)


@STATED_VALUE.check
def stated_totals(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """A totals row that is not the sum of its rows may show that a row was lost."""
    for fmea in focus.of(Fmea):
        if fmea.content.complete:
            for table in fmea.content.tables:
                yield from _wrong_totals(fmea, table)


def _sums(rows: list[WorksheetRow], column: str) -> tuple[float, float]:
    """The column's sum with each row counted once, and with each row counted once for each of its tags."""
    by_row, by_tag = [], []
    for row in rows:
        rate = row.rate if column == "rate" else _computed(row, column)
        by_row.append(rate or 0.0)
        by_tag.append((rate or 0.0) * max(len(row.tags), 1))
    return math.fsum(by_row), math.fsum(by_tag)


def _wrong_totals(fmea: Fmea, table: Table) -> Iterator[Finding]:
    hint = "Look for a lost row. Totals rows are not used, and may be deleted."
    start = 0
    for total in table.totals:
        above = [row for row in table.rows[: total.position] if isinstance(row, WorksheetRow)]
        since_last_total = above[start:]
        start = total.position
        if not above or any(row.unread for row in above):
            continue
        for column, (typed, where) in total.figures.items():
            subtotals, grand_totals = _sums(since_last_total, column), _sums(above, column)
            if any(
                abs(typed.value - value) <= typed.tolerance + _ROUNDING * value for value in subtotals + grand_totals
            ):
                continue
            problem = (
                f"The total is typed as {display.scientific(typed.value)}, "
                f"but the rows above add up to {display.scientific(subtotals[0] or grand_totals[0])}."
            )
            yield STATED_VALUE.finding(fmea.id, f"total {column}", where, problem, hint, "warning")


@STATED_VALUE.check
def stated_betas(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The SRS may be more cautious than its score sheet, never less."""
    for function, group in all_groups(focus):
        spec = group.spec
        if spec.beta is None or not spec.beta_score:
            continue
        scored = spec.beta_score.beta
        if scored is not None and exceeds(scored, spec.beta):
            problem = (
                f"β is stated as {display.stated_percent(spec.beta)}, "
                f"but the score gives {display.stated_percent(scored)}."
            )
            yield STATED_VALUE.finding(function.id, group.name, spec.at("beta"), problem, "Raise `beta`, or delete it.")


def _overstated_coverages(function: Function, group: Subsystem) -> Iterator[Finding]:
    by_proof_test, by_partial_test = [], []
    for inner in group.groups():
        for channel in inner.own_series():
            if revealed := inner.derived_coverage(channel):
                by_proof_test.append(revealed.proof)
                by_partial_test.append(revealed.partial)
    for name, stated, shares in (
        ("proof_test_coverage", group.spec.proof_test_coverage, by_proof_test),
        ("partial_test_coverage", group.spec.partial_test_coverage, by_partial_test),
    ):
        if stated is not None and shares and exceeds(stated, min(shares)):
            problem = (
                f"`{name}` is {display.stated_percent(stated)}, but the procedure's steps reveal "
                f"{display.percent(min(shares), stated)} of the λDU of {group.name}. The lower is used."
            )
            hint = "Add steps, or lower or delete the stated figure."
            yield STATED_VALUE.finding(function.id, group.name, group.spec.at(name), problem, hint)


@STATED_VALUE.check
def stated_coverages(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The SRS may be more cautious than the procedure's steps, never less."""
    for function, verification in focus.verifications.items():
        # A forgotten step has its own finding, and explains a coverage that falls short.
        if not analysis.forgotten_modes(function):
            for group in verification.groups:
                yield from _overstated_coverages(function, group)


def _rows_with_rates(table: Table) -> Iterator[tuple[str, Row]]:
    """Each row that gives a failure rate, with its name."""
    for row in table.rows:
        if isinstance(row, DataRow):
            yield row.name, row
        elif isinstance(row, ModeRow) and row.rate:
            yield row.item, row


@MISSING_SOURCE.check
def missing_sources(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """No failure rate may count that an assessor cannot trace."""
    hint = "Say where it comes from: a safety manual, a handbook, site records, or an engineering estimate."
    for entry in (*focus.of(Fmea), *focus.of(Data)):
        for table in entry.content.tables:
            rows = list(_rows_with_rates(table))
            if rows and "source" not in table.columns:
                problem = "The table has failure rates, but no Data source column."
                yield MISSING_SOURCE.finding(entry.id, "Data source", table.where, problem, f"Add it. {hint}")
                continue
            for name, row in rows:
                if not is_evidence(row.text("source")) and "source" not in row.unread:
                    problem = f"The failure rate of {name} has no data source."
                    yield MISSING_SOURCE.finding(entry.id, name, row.at("source"), problem, hint)


@DESIGN_RATE_EXCEEDED.check
def design_rates(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The SRS's own calculation is too favourable if the hardware has more λDU than it assumed."""
    for function, group in all_groups(focus):
        if not group.spec.design or not group.rates:
            continue
        assumed = group.spec.design.lambda_du
        if assumed is not None and exceeds(group.rates.du, assumed):
            problem = (
                f"{group.name} has λDU {display.scientific(group.rates.du, assumed)} per hour, "
                f"and the SRS assumed {display.scientific(assumed, group.rates.du)}."
            )
            hint = "Improve the hardware's diagnostics, or revise `design`."
            yield DESIGN_RATE_EXCEEDED.finding(function.id, group.name, group.spec.at("design"), problem, hint)


@DESIGN_RATE_EXCEEDED.check
def design_capability(analysis: Analysis, focus: Focus) -> Iterator[Finding]:
    """The figures go by the hardware. Where that is not what the SRS assumed, one of the two is out of date."""
    for function, group in all_groups(focus):
        design = group.spec.design
        if not design:
            continue
        for device in group.own_devices:
            if design.type and device.type and device.type != design.type:
                problem = f"{device.tag} is type {device.type}, and the SRS assumed type {design.type}."
            elif design.sc and device.sc and device.sc < design.sc:
                problem = f"{device.tag} has SC {device.sc}, and the SRS assumed SC {design.sc}."
            else:
                continue
            hint = "Correct the BOM or the data row, or revise `design`."
            yield DESIGN_RATE_EXCEEDED.finding(function.id, group.name, group.spec.at("design"), problem, hint)
            break
