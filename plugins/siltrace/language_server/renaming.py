"""`siltrace rename` as edits for the editor to make. Its refusals are the command's."""

from lsprotocol import types

from siltrace.editing.occurrences import Occurrence
from siltrace.editing.rename import Plan, plan_rename
from siltrace.language_server.navigation import name_at, span_of
from siltrace.language_server.text import Span
from siltrace.language_server.workspace import Document, OpenProject, as_in_editor
from siltrace.model.findings import CannotRun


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
    """The edits, and a line for each cell of a workbook that is left to the author."""
    project = document.project
    project.forget()  # not every editor tells of files that changed on disk
    found = _renamable(document, cursor)
    old = project.occurrences.names.spelling[found.name]
    plan = plan_rename(project.tree, old, new.strip(), project.assessment.project, found.kind)
    changes = {project.uri_of(file): _edits(project, plan, file, data) for file, data in plan.files().items()}
    return types.WorkspaceEdit(changes), [f"{cell.where}: {cell.new}" for cell in plan.cells]


def _edits(project: OpenProject, plan: Plan, file: str, data: bytes) -> list[types.TextEdit]:
    try:
        plan.index.data(file).decode()
    except UnicodeDecodeError:
        problem = f"Nothing was renamed. {file} is not in UTF-8, and an editor may damage it on saving."
        raise CannotRun(f"{problem} Use `siltrace rename` in a terminal.") from None
    return project.text_of(file).edits_to(as_in_editor(data))
