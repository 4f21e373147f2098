"""`siltrace rename` as edits for the editor to make. Its refusals are the command's."""

from collections.abc import Iterator

from lsprotocol import types

from siltrace import display
from siltrace.editing.occurrences import Occurrence
from siltrace.editing.rename import left_alone, plan_rename
from siltrace.editing.rename_plan import Plan
from siltrace.language_server.navigation import name_at, span_of
from siltrace.language_server.text import Span
from siltrace.language_server.workspace import Document, OpenProject, as_in_editor
from siltrace.model.findings import CannotRun

_MOST_LISTED = 20


def _renamable(document: Document, cursor: Span) -> Occurrence:
    found = name_at(document, cursor)
    if found is None or found.kind == "item":
        raise CannotRun("Only an ID, a device tag or a model can be renamed.")
    return found


def old_name(document: Document, cursor: Span) -> types.PrepareRenamePlaceholder:
    """In full, also where the cursor is on `201` for Sheet 201, or on the B of LT-101A/B."""
    found = _renamable(document, cursor)
    spelling = document.project.occurrences.names.spelling[found.name]
    return types.PrepareRenamePlaceholder(document.text.range(span_of(found)), spelling)


def renamed(document: Document, cursor: Span, new: str) -> tuple[types.WorkspaceEdit, list[str]]:
    """The edits, and a message for each thing that is left to the author."""
    project = document.project
    project.forget()  # not every editor tells of files that changed on disk
    found = _renamable(document, cursor)
    old = project.occurrences.names.spelling[found.name]
    plan = plan_rename(project.tree, old, new.strip(), project.assessment.project, found.kind)
    changes = {project.uri_of(file): _edits(project, plan, file, data) for file, data in plan.files().items()}
    return types.WorkspaceEdit(changes), list(_left_to_do(plan))


def _left_to_do(plan: Plan) -> Iterator[str]:
    if cells := dict.fromkeys(f"{cell.where}: {cell.new}" for cell in plan.cells):
        listed = display.listed(cells, _MOST_LISTED)
        yield f"Workbooks are not changed, and the results may be wrong until they are. Type this in Excel: {listed}."
    if places := display.listed(map(str, left_alone(plan)), _MOST_LISTED):
        yield f"Look at these lines, which still have something like the old name: {places}."


def _edits(project: OpenProject, plan: Plan, file: str, data: bytes) -> list[types.TextEdit]:
    try:
        plan.index.data(file).decode()
    except UnicodeDecodeError:
        problem = f"Nothing was renamed. {file} is not in UTF-8, and an editor may damage it on saving."
        raise CannotRun(f"{problem} Use `siltrace rename` in a terminal.") from None
    return project.text_of(file).edits_to(as_in_editor(data))
