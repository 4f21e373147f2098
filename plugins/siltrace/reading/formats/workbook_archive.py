"""The ZIP archive that a workbook is: its kind, its size, and its dialect."""

import io
import zipfile

from siltrace.model import limits
from siltrace.model.findings import BadInput

SAVE_AS_XLSX = "Open it in Excel or LibreOffice, save it as Excel Workbook (.xlsx), and name that file."
_STRICT = b"http://purl.oclc.org/ooxml/"
# In all that a table needs, Strict Open XML differs from the usual kind only in these names.
_USUAL_NAMES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}


def checked_workbook(data: bytes) -> bytes:
    """The workbook in the form that openpyxl reads. Raises BadInput for what is not safe to open, or no XLSX."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        hint = "Open it in Excel and save it as .xlsx, without a password."
        raise BadInput("This workbook has a password, or is in the old .xls format.", hint, rule="unreadable")
    archive = zipfile.ZipFile(io.BytesIO(data))
    _refuse_oversized(archive)
    names = archive.namelist()
    for telltale, kind in (("content.xml", "an OpenDocument (.ods)"), ("xl/workbook.bin", "a binary (.xlsb)")):
        if telltale in names:
            raise BadInput(f"This is {kind} workbook under another name.", SAVE_AS_XLSX, rule="unreadable")
    if "_rels/.rels" in names and _STRICT in archive.read("_rels/.rels"):
        return _from_strict(archive)
    return data


def _refuse_oversized(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        hint = "Copy the table into a workbook of its own."
        raise limits.exceeded("The unpacked workbook", limits.UNPACKED_WORKBOOK_BYTES, "bytes", hint)
    for part in archive.infolist():
        if part.filename.endswith((".xml", ".rels")) and b"<!ENTITY" in archive.read(part).replace(b"\0", b""):
            raise BadInput("The workbook defines XML entities.", "Save it again from Excel.", rule="unreadable")


def _from_strict(archive: zipfile.ZipFile) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as usual:
        for name in archive.namelist():
            part = archive.read(name)
            for strict_name, usual_name in _USUAL_NAMES.items():
                part = part.replace(strict_name, usual_name)
            # openpyxl does not know this attribute of a strict workbook's properties.
            usual.writestr(name, part.replace(b' dateCompatibility="0"', b""))
    return result.getvalue()
