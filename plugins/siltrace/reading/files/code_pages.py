"""CSV files in a national code page, which nothing in the file names."""

import codecs
import re

from siltrace.model.findings import BadInput
from siltrace.reading.files.text import decode

_NAME_IT = (
    "Save it as CSV UTF-8, or name its encoding in the entry, like `encoding: windows-1253` for Greek. "
    "Others are windows-1251 (Cyrillic), gbk or big5 (Chinese), shift-jis (Japanese) and euc-kr (Korean)."
)
_IF_CODE_PAGE = "If it is in a national code page, name that in the entry, like `encoding: shift-jis`."
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_SIGNS = "‘’“”„«»‹›–—…•·°±²³µ×÷€£§©®™½¼¾¿¡ºªø\u00a0"
# Western text has three of these together at most, as in ±½°. Korean and Chinese bytes often are nothing else.
_RARE_SIGNS = frozenset("°±²³µ×÷½¼¾¿¡ºª·§")
_ALPHABETS = ("äöüß", "àâçéèêëîïôùûœ", "áàâãçéêíóôõú", "áéíñóúü", "åäöæøé", "áðéíóúýþæö", "äöõüšž")
_RUN = re.compile(r"[^\x00-\x7f]{3,}")
# In Shift JIS, the second byte of a character is often an ASCII letter.
_JAPANESE = re.compile(r"ƒ.ƒ|‚[^\x00-\x7f]‚|[ˆ‰Š‹ŒŽ˜š›œžŸ].[ˆ‰‹ŒŽ˜›Ÿ]")
# What λ becomes from the Greek, Chinese, Japanese and Korean code pages. It may be all that is not English.
_LAMBDA = re.compile(r"(?<!\w)(?:ë|¦Ë|£f|ƒÉ|¥ë)(?=[ _]?(?:[(\[]|[DS][DU]?\b)|[,;\t]|\r?$)", re.MULTILINE)


def decode_table(data: bytes, encoding: str) -> str:
    """A file in UTF-8 is read as that whatever the entry names, since an entry may have several files."""
    if is_unicode(data):
        return decode(data)
    if encoding:
        return decode(_as_named(data, encoding).encode())
    try:
        text = decode(data)
    except BadInput as fault:
        raise BadInput(fault.problem, f"{fault.hint} {_IF_CODE_PAGE}", rule=fault.rule, line=fault.line) from None
    if line := _garbled_line(data.decode("cp1252")):
        problem = "The file's encoding is neither UTF-8 nor Western European, so its text is garbled here."
        raise BadInput(problem, _NAME_IT, rule="unreadable", line=line)
    return text


def is_unicode(data: bytes) -> bool:
    if data.startswith(_BYTE_ORDER_MARKS) or b"\0" in data[:400]:
        return True
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _as_named(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        problem = f"The text here is not in the encoding {encoding}, which the entry names."
        hint = "Correct `encoding`, or save the file as CSV UTF-8."
        raise BadInput(problem, hint, rule="unreadable", line=data.count(b"\n", 0, error.start) + 1) from None


def _garbled_line(text: str) -> int:
    """The first line that no Western European language could have written, or 0."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.isascii():
            continue
        if _LAMBDA.search(line) or _JAPANESE.search(line) or not all(map(_is_western, _RUN.findall(line))):
            return number
    return 0


def _is_western(run: str) -> bool:
    letters = set(run.lower()) - set(_SIGNS)
    return len(_RARE_SIGNS.intersection(run)) <= 3 and any(letters <= set(alphabet) for alphabet in _ALPHABETS)
