"""Tell which column of a list or matrix is which: by `columns`, by its header, or else by what its cells hold."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from siltrace.model.register_rows import GROUP_COLUMNS
from siltrace.reading.registers import words
from siltrace.reading.registers.sif_list_layout import REGISTER
from siltrace.reading.tables.headers import Renames, targets
from siltrace.reading.tables.layout import IGNORE, header

RESULT = re.compile(r"achiev|verif|calculat|actual|attain|capab|erreicht")
"""`SIL (achieved)` is no target."""
_FUNCTION = "(?:sif|sf|ipf|safety(?:instrumented)?function|function|interlock|(?:sicherheits|schutz)?funktion|fonction)"
_SENSOR = "(?:sensor|sensoren|sensorik|initiator|initiatingdevice|input|cause|transmitter|ursache|messstelle|capteur)s?"
_SOLVER = "(?:logicsolver|logic|solver|plc|logik|steuerung|ssps|automate)"
_FINAL = "(?:final(?:control)?element|fe|output|actuator|aktor|aktoren|aktorik|stellglied(?:er)?|actionneur)s?"
_NUMBER = "(?:id|no|nr|number|nummer|ref|reference|tags?|tagnos?|tagnumbers?|kennzeichen|repère)"
_VOTING = "(?:voting|vote|votinglogic|architecture|arch|moon|config|configuration|auswahl|architektur|votación)"
_TITLE = "(?:description|title|name|beschreibung|bezeichnung|benennung|désignation|descripción)"
_HEADERS = {
    "id": f"{_FUNCTION}{_NUMBER}?|{_NUMBER}{_FUNCTION}",
    "title": f"{_FUNCTION}?{_TITLE}",
    "sil": "(?:ziel|soll|geforderte[rs]?|erforderliche[rs]?|reqd?)sil|sil(?:soll|ziel|reqd?|requis|cible|requerido)",
    "inputs": f"{_SENSOR}{_NUMBER}?|{_NUMBER}{_SENSOR}",
    "input_voting": f"{_SENSOR}{_VOTING}|{_VOTING}{_SENSOR}",
    "solvers": f"{_SOLVER}{_NUMBER}|logicsolver|plc|steuerung|ssps|automate",
    "solver_voting": f"{_SOLVER}{_VOTING}",
    "outputs": f"{_FINAL}{_NUMBER}?|{_NUMBER}{_FINAL}",
    "output_voting": f"{_FINAL}{_VOTING}|{_VOTING}{_FINAL}",
    "service": f"{_SENSOR}(?:{_TITLE}|service)",
    "setpoint": "trip(?:setpoint|setting|value|level|limit|sp)|sp|setting|grenzwert|schalt(?:punkt|wert)|seuil",
    "trip_on": "tripsense|sense|hl|hilo|highlow|richtung|wirkrichtung|sens",
    "units": "uom|eu|engunits?|einheit|unité|unidad(?:es)?",
    "tolerance": "toleranz|tolérance",
    "trip_delay": "verzögerung|temporisation|retardo",
    "action": f"{_FINAL}action|actionontrip|aktion|wirkung|acción",
    "trip_mode": "ettdtt|tripprinciple|(?:de)?energi[sz]e(?:d|totrip)?|wirkprinzip",
    "response_time": "(?:max|maximum|required|sif)response(?:time)?|reaktionszeit|ansprechzeit|tempsderéponse",
    "process_safety_time": "prozesssicherheitszeit|fehlertoleranzzeit",
    "proof_test_interval": "pti|ti|prooftest|(?:proof)?test(?:period|frequency)|prüfintervall|prüffrist",
    "mttr": "repairtime|meantimetorest(?:ore|oration)|reparaturzeit",
    "reset": "resetmode|rücksetzen|rückstellung|quittierung|réarmement",
    "safe_state": "sichererzustand|étatsûr|estadoseguro",
    "demand_mode": "modeofoperation|anforderungsart",
    "bypass": "maintenanceoverride|mos|überbrückung",
    "mttfs": "(?:minimum|target|required)mttfs(?:purious)?|mttfspurious",
    "scenario": f"(?:lopa|hazop|pha|hazard|scenario|lopascenario|szenario){_NUMBER}|lopa|lopascenario|szenario",
    "drawing": f"(?:pid|drawing|dwg|ri){_NUMBER}?",
    "row": f"(?:item|line|row|lfd|pos|s){_NUMBER}|nr|pos",
}
"""Further spellings, without spaces or punctuation."""
_PATTERNS = {name: re.compile(pattern) for name, pattern in _HEADERS.items()}
_ANY_VOTING, _ANY_TAG = re.compile(_VOTING), re.compile(f"(?:instrument|device)?{_NUMBER}|instrument")
_FUNCTION_ID = re.compile(r"(?:\w+[-_])?(?:sif|sf|ipf)[-_ ]?[\w.-]*[0-9]\w*", re.IGNORECASE)
_SENSOR_TAG = re.compile(r"(?<![A-Z])(?:[PLTFABSVZG]D?Z?[TSE][HL]{0,2}|[PLTF]D?IT)[-_ ]?[0-9]")
_FINAL_TAG = re.compile(r"(?<![A-Z])(?:[A-Z]{1,3}V|[A-Z]Z?Y|KM)[-_ ]?[0-9]")
_OF_SOMETHING_ELSE = re.compile(
    r"fail|normal|position|stellung|bypass|override|alarm|bpcs|dcs|\bipl|remark|note|comment"
)
_OWN_REMARK = re.compile(
    r"(?:(?:Energize to trip|Resets by itself|Specification stage|Not safety-rated"
    r"|(?:Start-up override, at most|Yields to|Not specified:|Its logic has errors:|Only \d+ of its) [^;]*)(?:; |$))+"
)
"""What siltrace's own export writes under Remark."""
_BY_CELLS: dict[str, Callable[[str], object]] = {
    "id": _FUNCTION_ID.fullmatch,
    "sil": re.compile("(?i)sil ?[1-4a]").fullmatch,
    "trip_mode": words.trip_mode_of,
    "inputs": lambda cell: words.starts_with_tag(cell) and _SENSOR_TAG.search(cell),
    "outputs": lambda cell: words.starts_with_tag(cell) and _FINAL_TAG.search(cell),
    "trip_on": lambda cell: len(cell) < 10 and words.direction_of(cell) in ("high", "low") and len(cell) > 1,
    "action": words.action_of,
}


@lru_cache(maxsize=4096)
def column_named(text: str) -> str:
    """The column that a header spells, or `voting` or `tag` where it does not say whose. Empty if it spells none."""
    word = header(text).word
    if not word or RESULT.search(text.lower()):
        return "row" if text == "#" else ""
    if word in REGISTER.spellings:
        return REGISTER.spellings[word]
    named = next((name for name, pattern in _PATTERNS.items() if pattern.fullmatch(word)), "")
    return named or ("voting" if _ANY_VOTING.fullmatch(word) else "tag" if _ANY_TAG.fullmatch(word) else "")


def is_function_id(text: str) -> bool:
    return bool(_FUNCTION_ID.fullmatch(text))


def is_sensor(text: str) -> bool:
    return bool(_SENSOR_TAG.search(text))


def is_own_remark(cells: Sequence[str]) -> bool:
    return all(map(_OWN_REMARK.fullmatch, cells))


def _mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    sample = cells[:50]
    return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def find_columns(
    headers: list[str], filled: dict[int, list[str]], renames: Renames, *, is_matrix: bool
) -> dict[str, int]:
    """Each column's position. `filled` has the cells that hold something, for each position that is no effect."""
    meant = targets(headers, REGISTER, renames)
    found: dict[str, int] = {}
    for index in filled:
        if meant[index] not in ("", IGNORE) and (name := REGISTER.spellings.get(header(meant[index]).word)):
            found.setdefault(name, index)
    free = [index for index in filled if not meant[index]]
    for index in free:
        name = _by_header(headers[index], filled[index], is_matrix=is_matrix)
        if name in REGISTER.columns:
            found.setdefault(name, index)
    if not is_matrix and "service" in found and "title" not in found:
        found["title"] = found.pop("service")
    unnamed = [index for index in free if column_named(headers[index]) in ("", "tag") and index not in found.values()]
    for index in unnamed:
        text = headers[index].lower()
        if RESULT.search(text) or _OF_SOMETHING_ELSE.search(text):
            continue
        names = [name for name, test in _BY_CELLS.items() if name not in found and _mostly(test, filled[index])]
        if names and not (is_matrix and names[0] in ("outputs", "action")):
            found[names[0]] = index
    if is_matrix and "inputs" not in found:
        for index in unnamed:
            if index not in found.values() and _mostly(words.starts_with_tag, filled[index]):
                found.setdefault("inputs", index)
    for index in free:
        if index not in found.values() and (
            column_named(headers[index]) == "voting" or _mostly(words.is_vote, filled[index])
        ):
            found.setdefault(_whose_voting(index, found), index)
    return found


def _by_header(text: str, cells: list[str], *, is_matrix: bool) -> str:
    """Some headers mean one thing in one office and another in the next, so the cells have the last word."""
    name = column_named(text)
    if name in ("trip_on", "action") and _mostly(words.trip_mode_of, cells):
        return "trip_mode"
    if name in ("row", "tag") and _mostly(is_function_id, cells):
        return "id"
    if name in ("inputs", "id") and _mostly(lambda cell: cell.count(" ") > 1 and not words.tags_in(cell[:20]), cells):
        return "service" if is_matrix else "title" if name == "id" else name
    if name == "units" and _mostly(
        lambda cell: cell[0].isdigit() or (words.starts_with_tag(cell.title()) and "-" in cell), cells
    ):
        return ""  # a unit of the plant
    if is_matrix and name == "title" and not re.match(_FUNCTION, header(text).word):
        return "service"
    if is_matrix and name == "tag" and _mostly(words.starts_with_tag, cells):
        return "inputs"
    return name


def _whose_voting(index: int, found: dict[str, int]) -> str:
    """A voting stands after the tags that it is about."""
    before = [(found[tags], voting) for tags, voting in GROUP_COLUMNS.values() if found.get(tags, index) < index]
    return max(before)[1] if before else "input_voting"
