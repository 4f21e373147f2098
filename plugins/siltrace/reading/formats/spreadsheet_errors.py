"""What a spreadsheet shows in place of a value that it could not calculate, in the languages that it is sold in."""

import re

# Nearly all end in ! or ?, like #REF!, #BEZUG!, #¡DIV/0! and #ИМЯ?. A plain #3 or #A is somebody's label.
_EXCLAIMED = r"#[¡¿]?[^\W\d_](?:[^\W\d]|[./ ]){1,24}0?[!?！？]"
# "Not available" and a few others end in no mark, and so must be listed.
_UNMARKED = (
    "N/A|NV|N/D|N/B|I/T|N/I|SAKNAS|PUUTTUU|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|Н/Д|Δ/Υ|"
    "DIV/0|FMT|GETTING_DATA|DATEN_ABRUFEN|CHARGEMENT_DONNEES"
)
_NUMBERED = r"(?:Err|Fehler|Erro|Errore|Error|Erreur|Fout|Fel|Błąd|Chyba|Ошибка|エラー|错误|錯誤) ?: ?5[0-9]{2}"
_TOO_NARROW = "#{4,}"
_ERROR = re.compile(f"{_EXCLAIMED}|#(?:{_UNMARKED})|{_NUMBERED}|{_TOO_NARROW}", re.IGNORECASE)


def is_spreadsheet_error(text: str) -> bool:
    """Whether the whole cell is an error value. Each of them holds a `#` or a `:`."""
    return ("#" in text or ":" in text) and _ERROR.fullmatch(text.strip()) is not None
