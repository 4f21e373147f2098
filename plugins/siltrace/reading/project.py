"""Read a whole project."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from siltrace.model import limits
from siltrace.model.entry import Entry
from siltrace.model.findings import BadInput, Finding, Location
from siltrace.model.function import Function
from siltrace.model.project import REVIEWS_FILE, PlainPage, Project, Review, in_order
from siltrace.model.srs import Srs
from siltrace.reading.attachments import digest, locate
from siltrace.reading.contents import attachments
from siltrace.reading.entries import Read, lost, read_file
from siltrace.reading.reviews import parse_reviews
from siltrace.reading.text import decode
from siltrace.reading.tree import Tree

Progress = Callable[[list[str]], Iterable[str]]


class _Kept(NamedTuple):
    data: bytes
    attached: list[str]
    read: Read


class Reader:
    """Reads a project again and again, parsing only the files whose content changed."""

    def __init__(self) -> None:
        self._kept: dict[str, _Kept] = {}

    def read(self, tree: Tree, progress: Progress = iter) -> Project:
        paths = [path for path in tree.files if is_markdown(path)]
        self._kept = {path: self._kept[path] for path in paths if path in self._kept}
        files = [self._read_file(path, tree) for path in progress(paths)]
        findings = [finding for file in files for finding in file.findings]
        findings += [fault.finding("", "", Location(path)) for path, fault in tree.unlisted.items()]
        pages = [file.result for file in files if isinstance(file.result, PlainPage)]
        entries: dict[str, Entry] = {}
        contested = set()
        srs = None
        for entry in (file.result for file in files if isinstance(file.result, Entry)):
            if first := entries.get(entry.key) or (srs if isinstance(entry, Srs) else None):
                findings.append(_duplicate(entry, first))
                pages.append(PlainPage(entry.file, entry.content.body, entry.content.digest, is_broken=True))
                contested.add(first.key)
                continue
            entries[entry.key] = entry
            srs = entry if isinstance(entry, Srs) else srs
        if not entries and not findings:
            hint = "Check the folder's name, or write a first entry with `siltrace new function SF-PRES-001`."
            findings.append(Finding("unreadable", "", "", Location("."), "The project has no entries.", hint))
        # Without a readable SRS, a file that could not be read may well be it.
        is_lost = srs is None and any(page.is_broken for page in pages)
        settings = srs or (Srs.unreadable(Location(".")) if is_lost else Srs.model_construct())
        ordered = {entry.key: _with_defaults(entry, settings) for entry in in_order(entries.values())}
        reviews = _read_reviews(tree, findings)
        return Project(ordered, pages, settings, reviews, findings, frozenset(contested))

    def _read_file(self, path: str, tree: Tree) -> Read:
        try:
            data = tree.read(path, limits.MARKDOWN_BYTES)
            if path.lower().endswith(".txt"):
                hint = "Rename it to end in .md; Notepad adds .txt unless you choose 'All files'."
                return lost(
                    path,
                    BadInput("This file ends in .txt, so it would not be read.", hint, rule="unreadable"),
                    decode(data),
                )
        except BadInput as fault:
            return lost(path, fault)
        kept = self._kept.get(path)
        if kept and kept.data == data and kept.attached == _attached(kept.read, tree):
            return kept.read
        read = read_file(path, data, tree)
        attached = _attached(read, tree)
        if attached and isinstance(read.result, Entry):
            read.result.content.digest = digest(
                " ".join([read.result.content.digest, *attached]).encode(errors="replace")
            )
        self._kept[path] = _Kept(data, attached, read)
        return read


def is_markdown(path: str) -> bool:
    return path.lower().endswith((".md", ".markdown", ".md.txt"))


def _attached(read: Read, tree: Tree) -> list[str]:
    """What the files that an entry names hold now."""
    states = []
    for name, limit in attachments(read.result) if isinstance(read.result, Entry) else ():
        try:
            path = locate(tree, read.result.file, name)
            states.append(path + digest(tree.read(path, limit)))
        except BadInput as fault:
            states.append(str(fault))
    return states


def _duplicate(entry: Entry, first: Entry) -> Finding:
    if entry.key == first.key:
        problem, hint = (
            f"{entry.id} is also the ID of {first.file}.",
            "Give one of them another ID, or delete the copy.",
        )
    else:
        problem, hint = (
            f"A project has one SRS, and {first.file} is {first.id}.",
            "Merge the two, or split the project.",
        )
    return Finding("duplicate-id", entry.id, entry.id, entry.at("id"), problem, hint)


def _with_defaults(entry: Entry, settings: Srs) -> Entry:
    if not isinstance(entry, Function):
        return entry
    if not settings.knows("defaults"):
        return entry.inheriting(Function.unreadable(settings.where))
    return entry.inheriting(settings.defaults) if settings.defaults else entry


def _read_reviews(tree: Tree, findings: list[Finding]) -> list[Review]:
    if REVIEWS_FILE not in tree.paths:
        return []
    try:
        reviews, faults = parse_reviews(decode(tree.read(REVIEWS_FILE, limits.REVIEWS_BYTES)))
    except BadInput as fault:
        reviews, faults = [], [fault.finding("", "", Location(REVIEWS_FILE))]
    findings += faults
    return reviews
