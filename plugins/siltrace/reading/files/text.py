"""Bytes to text, in the encodings that Windows editors and Excel save."""

import codecs
import re

from siltrace.model.findings import BadInput

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SPACES = re.compile("[\u00a0\u202f\u2007\u2009\x0b\x0c\x85\u2028\u2029]")
# Invisible characters would make two equal-looking tags differ; control characters break XML and terminals.
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad\u200e\u200f\u202a-\u202e\ufffe\uffff\x00-\x08\x0e-\x1f\x7f-\x9f]")
# A line of seven = alone is also how Markdown underlines a heading.
_CONFLICT_MARKER = re.compile(r"^(?:<{7}(?: .*)?|>{7} .+|\|{7} [^|\n]+)$", re.MULTILINE)
_SAVE_AGAIN = "Open it and save it again as UTF-8."


def tidy(text: str) -> str:
    if text.replace("\n", "").isprintable():
        return text
    return _INVISIBLE.sub("", _SPACES.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n")))


def decode(data: bytes) -> str:
    return tidy(untidied(data)[0].removeprefix("\ufeff"))


def untidied(data: bytes) -> tuple[str, str]:
    """The text with its byte order mark and its own line ends, and the encoding that gives the same bytes again."""
    if data.startswith(b"version https://git-lfs"):
        raise BadInput("This is a Git LFS pointer, not the file.", "Keep the file in git itself.", rule="unreadable")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:400].count(0) > len(data[:400]) / 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text, encoding = _legacy(data, error, is_marked=encoding is not None), "cp1252"
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BadInput("This is not a text file.", _SAVE_AGAIN, rule="unreadable", line=line)
    return text, encoding or "utf-8"


def merge_conflict(text: str) -> BadInput | None:
    """The first conflict marker that git has left in the text."""
    marker = _CONFLICT_MARKER.search(text) if any(sign * 7 in text for sign in "<>|") else None
    if marker is None:
        return None
    return BadInput(
        "The file has an unresolved merge conflict here.",
        "Keep the lines that are right, and delete the lines with <<<<<<<, ======= and >>>>>>>.",
        rule="unreadable",
        line=text.count("\n", 0, marker.start()) + 1,
    )


def _legacy(data: bytes, error: UnicodeDecodeError, *, is_marked: bool) -> str:
    # A file that is partly UTF-8 would have its other half garbled as Windows-1252.
    if not is_marked and not re.search(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\xbf]{2}", data):
        try:
            return data.decode("cp1252")
        except UnicodeDecodeError:
            pass
    problem = "The text is damaged here, or mixes two encodings."
    raise BadInput(problem, _SAVE_AGAIN, rule="unreadable", line=data.count(b"\n", 0, error.start) + 1)
