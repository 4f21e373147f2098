"""Reads the change bars and the list of changes from a document's blocks."""

import re

from siltrace.views import document as doc


def _rows(block):
    match block:
        case doc.Table():
            return [*block.rows, *block.footer]
        case doc.Matrix():
            return [row for group in block.groups for row in group]
        case doc.Facts():
            return block.pairs
        case doc.Bullets():
            return [[item] for item in block.items]
        case doc.Heading():
            return [[block.text]]
        case doc.Figure():
            return [[block.description, re.sub("<[^>]*>", " ", block.svg)]]
    return [[block.content]]


def barred(blocks):
    """The text of all that has a bar, each with the anchor of its function or chapter."""
    found, owner = [], ""
    for block in blocks:
        if isinstance(block, doc.Heading):
            owner = block.anchor.partition("--")[0]
        for row in [0] if getattr(block, "is_changed", False) else sorted(getattr(block, "changed", ())):
            found.append((owner, " ".join(" ".join(map(doc.text_of, _rows(block)[row])).split())))
    return found


def listed(blocks):
    tables = [block for block in blocks if isinstance(block, doc.Table) and block.caption == "Changes"]
    return {doc.text_of(where): doc.text_of(change).strip() for table in tables for where, change in table.rows}
