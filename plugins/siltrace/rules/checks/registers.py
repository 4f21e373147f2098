"""A SIF list or a matrix that someone else keeps must say what the functions say."""

from collections.abc import Iterator
from dataclasses import replace

from siltrace.analysis.analysis import Analysis
from siltrace.analysis.register_cells import Comparison
from siltrace.analysis.register_values import same_value
from siltrace.analysis.registers import compared, differences, left_off
from siltrace.model.findings import Finding, quoted, suggestion
from siltrace.model.register import Register
from siltrace.rules.checks.copies import DISAGREES_WITH_SRS


@DISAGREES_WITH_SRS.check
def cells_of_registers(analysis: Analysis) -> Iterator[Finding]:
    """Where the entry is still open, only a disagreement between two tables is news."""
    registers = analysis.project.of(Register)
    stated: dict[object, list[Comparison]] = {}
    for one in (one for register in registers for one in compared(analysis, register).comparisons):
        stated.setdefault(one.about, []).append(one)
    for register in registers:
        for one in differences(analysis, register):
            rivals = [other for other in stated[one.about] if _contradict(one, other)]
            if not one.is_open or (rivals and one.where == stated[one.about][0].where):
                yield _finding(register, one, rivals[:1])


def _contradict(one: Comparison, other: Comparison) -> bool:
    return other.row.table is not one.row.table and (other.agrees or not same_value(one.key, one.theirs, other.theirs))


def _finding(register: Register, one: Comparison, rivals: list[Comparison]) -> Finding:
    name = one.function.id
    what = f"`{one.key}`"
    if one.key == "effects":
        what = f"The effect on {one.device}"
    elif one.device:
        what = f"`{one.device}` of `{one.key}`"
    elif one.group and one.group.name:
        what += f" of {one.group.name}"
    theirs = f"is {quoted(one.theirs)}" if one.theirs else "is not marked"
    ours = f"says {quoted(one.ours)}" if one.ours else "has none"
    problem = f"{what} {theirs} here, but {name} {ours}."
    for rival in rivals:
        problem += f" {rival.where} {f'says {quoted(rival.theirs)}' if rival.theirs else 'has no mark'}."
    hint = f"If the register is right, change {one.function.file}. If not, have the register corrected."
    if rivals:
        hint = "Have whoever keeps the two tables settle which is right."
    elif one.can_be_written:
        hint = f"If the register is right, run `siltrace import --update {register.id}`. If not, have it corrected."
    subject = " ".join(filter(None, (name, one.key, one.device)))
    return replace(DISAGREES_WITH_SRS.finding(register.id, subject, one.where, problem, hint), also_on=(name,))


@DISAGREES_WITH_SRS.check
def functions_on_one_side(analysis: Analysis) -> Iterator[Finding]:
    """A function that the programmer's matrix lacks will not be built, and one that only it has is not verified."""
    known = [function.id for function in analysis.verifications]
    for register in analysis.project.of(Register):
        strangers = {row.function: row for row in reversed(compared(analysis, register).strangers)}
        for name, row in reversed(strangers.items()):
            problem = f"The register has {quoted(name)}, but the project has no such function."
            hint = (
                f"{suggestion(name, known)}Write it with `siltrace new function`. "
                f"If it is no safety function, give the reason under `skip_rows: {{{row.number}: TBD}}`."
            )
            yield DISAGREES_WITH_SRS.finding(register.id, name, row.at("id"), problem, hint)
        for table, function in left_off(analysis, register):
            problem = f"The project has {function.id}, but this {table.noun} has no row for it."
            hint = "Have it added to the register. If the function is withdrawn, move its entry out of the project."
            finding = DISAGREES_WITH_SRS.finding(register.id, function.id, table.where, problem, hint)
            yield replace(finding, also_on=(function.id,))
