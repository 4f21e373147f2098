"""Figures and drawings as pictures that any Word can show. They are drawn by resvg, so no browser is needed."""

import re
from functools import cache
from xml.etree import ElementTree

import resvg_py
from docx.image.image import Image

from siltrace.exports.issuing import StoredPicture
from siltrace.exports.word.markup import storable
from siltrace.model.findings import CannotRun
from siltrace.views.addresses import resolve
from siltrace.views.html import asset

ZOOM = 2
"""Pixels of the picture for each pixel of the drawing, so that it prints sharply."""
_FONTS = "Arial, 'Liberation Sans', Helvetica, 'DejaVu Sans', 'Noto Sans', sans-serif"
_SVG = "{http://www.w3.org/2000/svg}"


def _png(svg: str, style: str = "") -> bytes:
    return bytes(resvg_py.svg_to_bytes(svg_string=svg, style_sheet=style, zoom=ZOOM, dpi=96, background="#fff"))


@cache
def _figure_style() -> str:
    """resvg knows no CSS variables, and would draw black boxes. Each gives way to its fallback colour."""
    style = re.sub(r"var\(--[a-z-]+, (#[0-9a-f]+)\)", r"\1", asset("figures.css"))
    style += f".st-svg {{ font-family: {_FONTS}; font-size: 12px; }} .st-svg .bold {{ font-weight: 700; }}"
    probe = '<svg xmlns="http://www.w3.org/2000/svg" class="st-svg" width="30" height="20"><text y="15">{}</text></svg>'
    # Without a font, resvg leaves out all text and says nothing.
    if _png(probe.format("λβ"), style) == _png(probe.format(""), style):
        raise CannotRun(
            "The figures need the font Arial, Liberation Sans or DejaVu Sans, and none was found. "
            "Install one (on Debian: `apt install fonts-liberation`)."
        )
    return style


def figure_image(svg: str) -> Image:
    return Image.from_blob(_png(storable(resolve(svg, lambda target, anchor: None)), _figure_style()))


def _self_contained(svg: bytes) -> str:
    """As in a browser, a drawing cannot bring in other files of this computer."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        if element.tag in (f"{_SVG}image", f"{_SVG}feImage"):
            for name, value in list(element.attrib.items()):
                if name.endswith("href") and not value.startswith(("data:", "#")):
                    del element.attrib[name]
    return ElementTree.tostring(root, encoding="unicode")


def stored_image(picture: StoredPicture) -> Image | None:
    """None if it is damaged, or of a kind that Word files do not take."""
    try:
        is_drawing = picture.media_type == "image/svg+xml"
        image = Image.from_blob(_png(_self_contained(picture.data)) if is_drawing else picture.data)
    except Exception:  # python-docx has no common class for what its readers of pictures raise
        return None
    return image if image.px_width and image.px_height else None
