"""`exclude_docs` and `draft_docs`, applied to the project's files. These always count in the check."""

import copy
import os
import posixpath
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig

from siltrace.assessment import Assessment
from siltrace.model.findings import Finding, Location
from siltrace.model.project import REVIEWS_FILE, Project

EXCLUDE, DRAFT = "exclude_docs", "draft_docs"
_NOT_PUBLISHED = "(not published)"


def place_in_site(folder: Path, config: MkDocsConfig) -> str:
    """The path in the site of the project's folder."""
    docs = Path(config.docs_dir).resolve()
    return folder.relative_to(docs).as_posix() if folder.is_relative_to(docs) else folder.name


class Exclusions:
    """Which files mkdocs.yml keeps out of the site."""

    def __init__(self, folder: Path, config: MkDocsConfig, *, shows_drafts: bool) -> None:
        self._patterns = {setting: config[setting] for setting in (EXCLUDE, DRAFT) if config[setting]}
        self._withholding = (EXCLUDE,) if shows_drafts else (EXCLUDE, DRAFT)
        self._prefixes = [place_in_site(folder, config)]
        docs = Path(config.docs_dir).resolve()
        if not folder.is_relative_to(docs):
            # MkDocs has no way to name a file out here, so each likely way is understood.
            for start in (docs, Path(config.config_file_path or ".").resolve().parent):
                with suppress(ValueError):  # another drive
                    self._prefixes.append(Path(os.path.relpath(folder, start)).as_posix())

    def _setting(self, names: list[str]) -> str:
        for setting, patterns in self._patterns.items():
            # The first name that any line speaks of decides, so that a `!` line can bring a file back.
            named = (name for name in names if any(line.match_file(name) for line in patterns.patterns))
            if (name := next(named, None)) and patterns.match_file(name):
                return setting
        return ""

    def of_file(self, path: str) -> str:
        """The setting that names this file of the project, or nothing."""
        return self._setting([posixpath.normpath(f"{prefix}/{path}") for prefix in self._prefixes])

    def of_generated(self, path_in_site: str) -> str:
        return self._setting([path_in_site])

    def withholds(self, setting: str) -> bool:
        return setting in self._withholding

    def conflicts(self, project: Project) -> dict[str, str]:
        """The files whose content other pages show, with the setting that nevertheless names each."""
        paths = {REVIEWS_FILE} if project.reviews else set()
        for entry in project.entries.values():
            paths |= {entry.file, *entry.content.table_files, *(table.where.file for table in entry.content.tables)}
        return {path: setting for path in sorted(paths) if (setting := self.of_file(path))}

    def public_part(self, assessment: Assessment) -> Assessment:
        """The same results and count of findings, without the name or the words of a withheld file."""
        hidden = {path for path in assessment.analysis.tree.files if self.withholds(self.of_file(path))}
        if not hidden:
            return assessment
        analysis, project = copy.copy(assessment.analysis), assessment.project
        analysis.project = replace(
            project,
            pages=[page for page in project.pages if page.file not in hidden],
            ignored=tuple(
                item._replace(name=_NOT_PUBLISHED, where=Location(_NOT_PUBLISHED))
                if item.where.file in hidden
                else item
                for item in project.ignored
            ),
        )
        findings = [_unquoted(found) if found.where.file in hidden else found for found in assessment.findings]
        return Assessment(analysis, tuple(findings))


def _unquoted(finding: Finding) -> Finding:
    problem, hint = "This finding is in a file that is not published.", "Run `siltrace check` to read it."
    return replace(
        finding, subject="", where=Location(_NOT_PUBLISHED), problem=problem, hint=hint, paste="", cause=None
    )


def refusal(conflicts: dict[str, str], folder: str) -> str:
    files = ", ".join(f"{folder}/{path} ({setting})" for path, setting in conflicts.items())
    return (
        f"mkdocs.yml keeps these files out of the site, but other pages would show what they hold: {files}. "
        "Take each out of that setting, or move it out of the project. To mark an entry as a draft, "
        "write `status: draft` in it."
    )
