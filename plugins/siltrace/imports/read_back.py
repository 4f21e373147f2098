"""Read new entries with the project before they are written, so that `check` can read whatever `import` writes."""

from dataclasses import replace

from siltrace.imports.options import NewEntry
from siltrace.imports.refusals import with_options
from siltrace.model.findings import Finding
from siltrace.model.project import Project
from siltrace.model.rows import Row
from siltrace.reading.files.tree import Tree, too_large
from siltrace.reading.project import Reader
from siltrace.reading.tables.dialect import is_format_1
from siltrace.reading.tables.ways_on import odd_cell
from siltrace.scaffold.skeletons import path_for


class _WithNewFiles(Tree):
    """A project as it would be with some more files."""

    def __init__(self, tree: Tree, new: dict[str, bytes]) -> None:
        self._tree, self._new = tree, new
        self.files = sorted({*tree.files, *new})
        self.hidden, self.unlisted = tree.hidden, tree.unlisted

    def read(self, path: str, limit: int) -> bytes:
        if path not in self._new:
            return self._tree.read(path, limit)
        if len(self._new[path]) > limit:
            raise too_large(path, limit)
        return self._new[path]

    def exists_outside(self, path: str) -> bool:
        return self._tree.exists_outside(path)


def faults_on_reading(entries: list[NewEntry], project: Project, tree: Tree) -> list[Finding]:
    """Each is placed in the imported file, since the entry will not exist."""
    by_path = {path_for(project, entry.kind, entry.id).as_posix(): entry for entry in entries}
    after = Reader().read(_WithNewFiles(tree, {path: entry.text.encode() for path, entry in by_path.items()}))
    faults: list[tuple[Finding, Row | None]] = []
    for finding in after.findings:
        entry = by_path.get(finding.where.file)
        if entry is None or _is_left_to_do(finding, entry, project):
            continue
        problem = f"{entry.id} could not be read as it would be written. {finding.problem}"
        where = entry.source
        if row := entry.rows.get(finding.where.line):
            where = row.table.place(row.line, odd_cell(finding, row) or 0)
        faults.append((replace(finding, where=where, problem=problem, paste=""), row))
    reworded = with_options(faults)
    return [reworded.get(finding, finding) for finding, _ in faults]


def _is_left_to_do(finding: Finding, entry: NewEntry, project: Project) -> bool:
    """A key that is still to be filled in is no misreading. Nor is what this project's format only warns of."""
    if finding.severity != "error" or finding.error_from_format > project.settings.format:
        return True
    if finding.rule == "unread-content":
        return is_format_1(project.settings)
    end_of_front_matter = entry.text.split("\n").index("---", 1) + 1
    return finding.rule == "missing-field" and finding.where.line <= end_of_front_matter
