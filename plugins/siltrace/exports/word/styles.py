"""The styles that a document uses: the template's where it has them, and otherwise siltrace's own."""

from docx.document import Document
from docx.oxml.ns import qn

from siltrace.exports.word.markup import elements, escaped, twips
from siltrace.views.addresses import numbered_names

COLOURS = {"good": "17672F", "bad": "B3261E", "warn": "7A5200", "plain": "566070"}
TINTS = {"good": "E9F6EC", "bad": "FDECEB", "warn": "FFF4D9", "plain": "F3F5F8"}
SOFT = f'<w:color w:val="{COLOURS["plain"]}"/>'
_BOLD, _KEEP = "<w:b/>", "<w:keepNext/>"
_MEASURED_FONT = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>'
"""The widths of columns are worked out for it. A template's wider font would break words."""
_RULES = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="AAB2BD"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
DEFAULTS = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="19"/>'
    '<w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults>'
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>'
)


def _text(size: float, before: float, after: float, font: str = "", first: str = "", last: str = "") -> tuple[str, str]:
    """Word wants properties in a fixed order: `first` stands before the spacing, and `last` after it."""
    spacing = f'<w:spacing w:before="{twips(before)}" w:after="{twips(after)}" w:line="240" w:lineRule="auto"/>'
    return "paragraph", f'<w:pPr>{first}{spacing}{last}</w:pPr><w:rPr>{font}<w:sz w:val="{size * 2:.0f}"/></w:rPr>'


def _heading(level: int, size: float, before: float) -> tuple[str, str]:
    return _text(size, before, 3, _BOLD, _KEEP, f'<w:outlineLvl w:val="{level - 1}"/>')


_OWN = {
    "Title": _text(24, 0, 24, _BOLD),
    "Subtitle": _text(15, 50, 6, SOFT),
    "Heading 1": _heading(1, 15, 14),
    "Heading 2": _heading(2, 12, 11),
    "Heading 3": _heading(3, 10, 8),
    **{f"Heading {level}": _heading(level, 9.5, 8) for level in (4, 5, 6)},
    "TOC Heading": _text(12, 11, 3, _BOLD, _KEEP),
    "TOC 1": _text(9.5, 5, 0, _BOLD),
    "TOC 2": _text(9.5, 2, 0, last='<w:ind w:left="240"/>'),
    "Body Text": _text(9.5, 0, 4),
    "List": _text(9.5, 0, 2, last='<w:ind w:left="360" w:hanging="360"/>'),
    "Note": _text(8, 0, 4, SOFT),
    "Caption": _text(8, 0, 4, SOFT),
    "Header": _text(8, 0, 0, SOFT),
    "Footer": _text(8, 0, 0, SOFT, last='<w:jc w:val="right"/>'),
    "Table Text": _text(8, 1.5, 1.5, _MEASURED_FONT),
    "Table Heading": _text(8, 1.5, 1.5, _MEASURED_FONT + _BOLD),
    "Table Grid": ("table", f"<w:tblPr><w:tblBorders>{_RULES}</w:tblBorders></w:tblPr>"),
    "Hyperlink": ("character", '<w:rPr><w:color w:val="23559F"/></w:rPr>'),
}


class Styles:
    """Looks styles up by name. Word stores its own under their English names, in any language, but not their IDs."""

    def __init__(self, file: Document) -> None:
        self._root = file.styles.element
        styles = self._root.findall(qn("w:style"))
        self._taken = {style.styleId for style in styles}
        self._ids = {(style.get(qn("w:type")), (style.name_val or "").lower()): style.styleId for style in styles}
        self.added: list[str] = []
        """The names of those that were asked for, and were not there."""

    def id_of(self, name: str) -> str:
        kind, properties = _OWN[name]
        key = (kind, name.lower())
        if not self._ids.get(key):
            self._ids[key] = next(one for one in numbered_names(name.replace(" ", "")) if one not in self._taken)
            normal = self._ids.get((kind, "normal"))
            parent = f'<w:basedOn w:val="{escaped(normal)}"/>' if normal else ""
            stored = name.lower() if name[-1].isdigit() or name in ("Caption", "Header", "Footer") else name
            opening = f'<w:style w:type="{kind}" w:styleId="{self._ids[key]}"><w:name w:val="{stored}"/>'
            self._root.extend(elements(f"{opening}{parent}<w:qFormat/>{properties}</w:style>"))
            self.added.append(name)
        return str(self._ids[key])
