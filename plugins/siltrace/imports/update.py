"""`import --update`: what the functions' files become when they take a register's values. Nothing is written here."""

from dataclasses import dataclass, field
from datetime import date

from siltrace import display
from siltrace.analysis.analysis import Analysis
from siltrace.analysis.registers import Difference, compared, differences, left_off
from siltrace.editing.text import EditedTree
from siltrace.imports.update_entry import with_difference
from siltrace.model import limits
from siltrace.model.findings import BadInput, CannotRun, Finding, quoted, suggestion
from siltrace.model.function import Function
from siltrace.model.identifiers import tag_key
from siltrace.model.project import Project
from siltrace.model.register import Register
from siltrace.reading.files.tree import Tree
from siltrace.reading.project import Reader

_HARDWARE = ("channels", "voting", "effects")
"""These describe one set of devices. Half of a change to them would describe a function that nobody designed."""


@dataclass
class Update:
    files: dict[str, bytes] = field(default_factory=dict)
    changed: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    """What could not be changed, each with the reason."""
    unread: list[Finding] = field(default_factory=list)
    """The register's own mistakes. What they hide was not compared."""


def update_from(register_id: str, tree: Tree) -> Update:
    reader = Reader()
    before = Analysis(reader.read(tree), tree, date.today())
    register = _register(before.project, register_id)
    by_function: dict[Function, list[Difference]] = {}
    for difference in differences(before, register):
        by_function.setdefault(difference.function, []).append(difference)
    updates = {function: _update_of(before, tree, function, found) for function, found in by_function.items()}

    # Read the result before it is written: it must be readable, and it may show differences that were hidden.
    after = reader.read(EditedTree(tree, _files(updates)))
    known = {(fault.rule, fault.entry, fault.problem) for fault in before.project.findings}
    new_faults = {one.where.file: one for one in after.findings if (one.rule, one.entry, one.problem) not in known}
    for function, update in updates.items():
        fault = new_faults.get(function.file)
        problem = fault.problem if fault else _new_miscount(function, after)
        if update.files and problem:
            reason = f"With the register's values its entry would have a mistake. {problem} Change it by hand."
            updates[function] = Update(left=[_not_changed(one, reason) for one in by_function[function]])
    result = Update(
        files=_files(updates),
        changed=[line for update in updates.values() for line in update.changed],
        left=[line for update in updates.values() for line in update.left],
        unread=_mistakes_in(before.project, register),
    )
    edited = EditedTree(tree, result.files)
    analysis = Analysis(reader.read(edited), edited, date.today())
    explained = {function.id for function, update in updates.items() if update.left}
    for one in differences(analysis, _register(analysis.project, register_id)):
        if one.function.id not in explained:
            result.left.append(_not_changed(one, "It still differs after the other changes. Change it by hand."))
    result.left += _on_one_side(before, register)
    return result


def _files(updates: dict[Function, Update]) -> dict[str, bytes]:
    return {file: data for update in updates.values() for file, data in update.files.items()}


def _new_miscount(function: Function, after: Project) -> str:
    """A new vote over the old channels, or the other way round."""

    def miscounts(entry: Function) -> list[str]:
        return [
            f"A vote of {group.vote} would have {display.counted(len(group.channels), 'channel')}."
            for group in entry.groups()
            if group.channels and group.knows("voting") and group.vote.n != len(group.channels)
        ]

    updated = after.entries.get(function.key)
    problems = miscounts(updated) if isinstance(updated, Function) else []
    return next((problem for problem in problems if problem not in miscounts(function)), "")


def _mistakes_in(project: Project, register: Register) -> list[Finding]:
    return [finding for finding in project.findings if finding.entry == register.id and finding.severity == "error"]


def _register(project: Project, register_id: str) -> Register:
    register = project.find(register_id, "register")
    if not isinstance(register, Register):
        known = [other.id for other in project.of(Register)]
        remedy = f"It has {display.listed(known)}." if known else "Write one with `siltrace new register`."
        problem = f"The project has no register with the ID {quoted(register_id)}."
        raise CannotRun(f"{problem} {suggestion(register_id, known) or remedy}".strip())
    # A mark on a tab that is lost would be taken for a mark that was removed.
    if not register.tables or not register.content.complete:
        raise CannotRun(
            f"{register.id} cannot be read whole. Run `siltrace check`, and mend it first. Nothing was written."
        )
    return register


def _update_of(analysis: Analysis, tree: Tree, function: Function, found: list[Difference]) -> Update:
    original = tree.read(function.file, limits.MARKDOWN_BYTES)
    data, written, reasons = original, [], {}
    hardware = [one for one in found if one.key in _HARDWARE]
    for together in (*([one] for one in found if one.key not in _HARDWARE), hardware):
        attempt = data
        for one in together:
            try:
                _refuse_if_unsure(analysis, one)
                attempt = with_difference(attempt, one)
            except BadInput as fault:
                reasons[id(one)] = str(fault)
        if not any(id(one) in reasons for one in together):
            data = attempt
            written += together
    update = Update(files={function.file: data} if data != original else {})
    for one in found:
        if one in written:
            update.changed.append(_changed(one))
            update.left += _effects_left_behind(one, written)
        else:
            reason = reasons.get(id(one), "It waits for the other changes to this function's devices.")
            update.left.append(_not_changed(one, reason))
    return update


def _refuse_if_unsure(analysis: Analysis, difference: Difference) -> None:
    function, parts = difference.function, analysis.plant.parts
    if not function.lacks("like") and not function.origin.typical:
        raise BadInput("Its typical cannot be read.", "Run `siltrace check`, and mend that first.")
    if not difference.can_be_written:
        raise BadInput("The register does not tell how the entry should say it.", "Change it by hand.")
    devices = difference.value if isinstance(difference.value, list) else []
    if difference.key == "effects" and difference.value is not None:
        devices = [difference.device]
    # A function that is only specified may have no BOM yet.
    has_bom = function.is_designed or any(tag.key in parts for group in function.subsystems for tag in group.tags())
    if has_bom and (unknown := [tag for tag in devices if tag_key(tag) not in parts]):
        problem = f"{display.listed(unknown)} {'is' if len(unknown) == 1 else 'are'} on no BOM."
        raise BadInput(problem, "Add each new device to its sheet, and run the update again.")


def _what(difference: Difference) -> str:
    if difference.key == "effects":
        return f"the effect on {difference.device}"
    if difference.device:
        return f"`{difference.device}` of `{difference.key}`"
    group = difference.group
    if group is None:
        return f"`{difference.key}`"
    return f"`{difference.key}` of {group.name or ', '.join(tag.text for tag in group.tags()) or group.role}"


def _said(text: str) -> str:
    return quoted(text) if text else "none"


def _changed(one: Difference) -> str:
    value = ", ".join(one.value) if isinstance(one.value, list) else one.value or ""
    return f"{one.function.id}: {_what(one)} was {_said(one.ours)}, and is now {_said(value)} ({one.where})."


def _not_changed(one: Difference, reason: str) -> str:
    return f"{one.function.id}: {_what(one)} is {_said(one.ours)}, but {one.where} says {_said(one.theirs)}. {reason}"


def _effects_left_behind(one: Difference, written: list[Difference]) -> list[str]:
    """A list names only the credited devices, so it cannot tell whether a device that it drops still acts."""
    if one.group is None or not isinstance(one.value, list):
        return []
    settled = set(map(tag_key, [*one.value, *(other.device for other in written)]))
    dropped = {tag.key for tag in one.group.tags()} - settled
    return [
        f"{one.function.id}: {tag.text} is no longer in a channel, but is still under `effects`. "
        "If the function no longer acts on it, delete it there."
        for tag in one.function.effects
        if tag.key in dropped
    ]


def _on_one_side(analysis: Analysis, register: Register) -> list[str]:
    strangers = {row.function: row.at("id") for row in compared(analysis, register).strangers}
    return [
        *(
            f"{name} is in the register ({where}), but not in the project. Write it with `siltrace new function`."
            for name, where in strangers.items()
        ),
        *(
            f"{function.id} is in the project, but not in the {table.noun}. "
            f"If it is withdrawn, move {function.file} out of the project."
            for table, function in left_off(analysis, register)
        ),
    ]
