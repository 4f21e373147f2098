"""The words of an issued document."""

from siltrace.views import document as doc


def _inlines(block):
    match block:
        case doc.Heading():
            return [block.text]
        case doc.Paragraph():
            return [block.content]
        case doc.Bullets():
            return block.items
        case doc.Table():
            return [cell for row in (block.headers, *block.rows, *block.footer) for cell in row]
        case doc.Matrix():
            return [*block.legend, *block.effects, *(cell for group in block.groups for row in group for cell in row)]
        case doc.Facts():
            return [part for pair in block.pairs for part in pair]
        case doc.Banner():
            return [block.title, block.content, *((tile.label, tile.value, tile.note) for tile in block.tiles)]
        case doc.Fold():
            return [block.title, *cells_of(block.blocks)]
    return [block.description, getattr(block, "svg", "")]


def cells_of(blocks):
    return [doc.text_of(part) for block in blocks for part in _inlines(block)]


def text_of(blocks):
    return "\n".join(cells_of(blocks))


def cover_of(document):
    rows = (*document.signatures, *document.revisions, *document.references, *document.facts)
    control = [cell for row in rows for cell in row]
    named = (document.title, document.client, document.number, document.revision, document.date, document.status)
    return "\n".join([*map(str, (*named, *control)), text_of(document.warnings), ""])


def whole_text(document):
    return cover_of(document) + text_of(document.blocks)


def section_of(document, title):
    """The heading of the contents that starts so, and all below it."""
    first = next(heading for heading in document.contents if heading.text.startswith(title))
    start = document.blocks.index(first)
    rest = enumerate(document.blocks[start + 1 :], start + 1)
    end = next((i for i, one in rest if isinstance(one, doc.Heading) and one.level <= first.level), None)
    return document.blocks[start:end]
