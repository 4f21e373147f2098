"""The pictures that changed on a page, whose text may be just as it was."""

import re
from collections.abc import Iterator

from siltrace.analysis.analysis import Analysis
from siltrace.model import limits
from siltrace.model.body import Body, local_target
from siltrace.model.findings import BadInput
from siltrace.reading.files.attachments import digest
from siltrace.reading.files.tree import Tree
from siltrace.review.weakening import PICTURE_CHANGED, Remark

_PICTURES = (".svg", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".bmp", ".tif", ".tiff", ".pdf")
_IN_HTML_OR_CELL = re.compile(r"""(?:src|data) ?= ?(?:"([^"]+)"|'([^']+)'|([^\s>]+))|\]\(([^\s)]+)""", re.IGNORECASE)


def _pictures_on(file: str, body: Body) -> list[str]:
    targets = [link.target for link in body.links]
    targets += ["".join(found) for found in _IN_HTML_OR_CELL.findall("\n".join(body.lines))]
    paths = (local_target(file, target) for target in targets)
    return [path for path in dict.fromkeys(paths) if path.lower().endswith(_PICTURES)]


def _digest(tree: Tree, path: str) -> str:
    """Empty for a file that is not there, or cannot be read."""
    stored = tree.spelling(path)
    try:
        return digest(tree.read(stored, limits.DRAWING_BYTES)) if stored else ""
    except BadInput:
        return ""


def changed_pictures(before: Analysis, after: Analysis) -> Iterator[Remark]:
    """Each is named once, on the first page that shows it. One that is new with its link is a change of the text."""
    shown_before = {path for _, path in _shown(before)}
    pages = {path: page for page, path in reversed(_shown(after))}
    for path in sorted(pages.keys() & shown_before):
        if _digest(before.tree, path) != _digest(after.tree, path):
            yield Remark(pages[path], PICTURE_CHANGED, path, weakens=False)


def _shown(analysis: Analysis) -> list[tuple[str, str]]:
    """Each page's ID or file, with each picture on it."""
    pages = [(entry.id, entry.file, entry.content.body) for entry in analysis.project.entries.values()]
    pages += [(page.file, page.file, page.body) for page in analysis.project.pages]
    return [(name, path) for name, file, body in pages for path in _pictures_on(file, body)]
