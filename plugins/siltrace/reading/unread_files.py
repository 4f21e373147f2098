"""Files and workbook tabs that nothing reads: each is reported, or recorded as ignored."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from siltrace.display import listed
from siltrace.model import limits
from siltrace.model.body import Ignored
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Finding, Location, quoted
from siltrace.model.identifiers import kind_of
from siltrace.model.kind import KINDS
from siltrace.model.srs import Srs
from siltrace.reading.files.ignoring import ignore_lines, ignores_file, ignores_tab
from siltrace.reading.files.text import decode
from siltrace.reading.files.tree import Tree

_READABLE_TABLES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm")
_OTHER_TABLES = (".xls", ".xlsb", ".ods", ".fods", ".numbers")
_NEVER_TEXT = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg", ".pdf", ".dwg", ".dxf", ".docx", ".zip")
_KEY_LINE = re.compile(r"""^(id|kind) ?: *["']?([^\n"'#]*[^\s"'#])""", re.IGNORECASE | re.MULTILINE)
_OR_IGNORE = "If it is not meant to count, add this to the SRS entry:"


@dataclass
class UnreadFiles:
    tree: Tree
    settings: Srs
    entries: list[Entry]
    findings: list[Finding] = field(default_factory=list)
    ignored: list[Ignored] = field(default_factory=list)

    def add_lost_entries(self, markdown: list[str]) -> None:
        """Files that hold an entry, under a name that is not read as one."""
        for path in sorted({*self.tree.files, *self.tree.hidden}.difference(markdown)):
            if not path.lower().endswith(_READABLE_TABLES + _OTHER_TABLES + _NEVER_TEXT) and self._holds_entry(path):
                problem = "This file looks like an entry, but is not read under this name."
                remedy = "Rename it to end in .md, with no dot at the start of its name or its folder's."
                self._add_file(path, problem, remedy)

    def add_table_files(self) -> None:
        named = {path for entry in self.entries for path in (*entry.content.table_files, entry.content.drawing_file)}
        for path in sorted({*self.tree.files, *self.tree.hidden} - named):
            if path.lower().endswith(_READABLE_TABLES):
                remedy = "Name it under `table` in its entry."
            elif path.lower().endswith(_OTHER_TABLES):
                remedy = "Save it as .xlsx in place of this file, and name that under `table` in its entry."
            else:
                continue
            self._add_file(path, f"No entry names {path}, so nothing in it counts.", remedy)

    def add_tabs(self) -> None:
        """Entries may share a workbook, so a tab is unread only if none of them reads it."""
        read = {tab for entry in self.entries for tab, is_read in entry.content.tabs.items() if is_read}
        owners = {tab: entry for entry in self.entries for tab in entry.content.tabs if tab not in read}
        unread: dict[tuple[str, str], list[str]] = {}
        for (path, tab), entry in owners.items():
            if ignores_tab(self.settings, path, tab):
                self.ignored.append(Ignored("Tab", tab, Location(path), entry.id))
            else:
                unread.setdefault((path, entry.id), []).append(tab)
        for (path, owner), tabs in unread.items():
            problem = f"Nothing reads these tabs of {path}: {listed(map(quoted, tabs))}."
            hint = f"To read a tab, name it under `table`, and map its headers under `columns`. {_OR_IGNORE}"
            paste = ignore_lines([f"{path}#{tab}" for tab in tabs])
            where = Location(path, cell=f"{tabs[0]}!A1")
            self.findings.append(Finding("unread-content", owner, path, where, problem, hint, paste=paste))

    def add_contradictions(self) -> None:
        """`ignore` never takes anything out of the results, and its author must not believe that it does."""
        if in_use := list(dict.fromkeys(self._ignored_in_use())):
            problem = f"`ignore` cannot hide an entry, or a file that an entry names: {listed(in_use)}."
            hint = "Narrow the pattern. To retire an entry or its table, move it out of the project."
            where = self.settings.at("ignore")
            self.findings.append(Finding("invalid-value", self.settings.id, "ignore", where, problem, hint))

    def _ignored_in_use(self) -> Iterator[str]:
        for entry in self.entries if self.settings.ignore else ():
            for path in (entry.file, *entry.content.table_files):
                if ignores_file(self.settings, path):
                    yield path
            for (path, tab), is_read in entry.content.tabs.items():
                if is_read and ignores_tab(self.settings, path, tab):
                    yield f"{path}#{tab}"

    def _holds_entry(self, path: str) -> bool:
        try:
            text = decode(self.tree.read(path, limits.MARKDOWN_BYTES))
        except BadInput:
            return False
        keys = {name.lower(): value for name, value in _KEY_LINE.findall(re.split("```|~~~", text[:5000])[0])}
        return "id" in keys and (kind_of(keys["id"]) is not None or keys.get("kind") in KINDS)

    def _add_file(self, path: str, problem: str, remedy: str) -> None:
        if ignores_file(self.settings, path):
            self.ignored.append(Ignored("File", posixpath.basename(path), Location(path)))
            return
        hint, paste = f"{remedy} {_OR_IGNORE}", ignore_lines([path])
        self.findings.append(Finding("unread-content", "", path, Location(path), problem, hint, paste=paste))
