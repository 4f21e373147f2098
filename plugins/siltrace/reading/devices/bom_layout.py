"""The columns of a bill of materials and of a cable schedule."""

from siltrace.model.declaration import Unit, column
from siltrace.model.duties import (
    AS_KIND,
    DEVICE,
    RATES,
)
from siltrace.model.identifiers import kind_of
from siltrace.model.weakens import (
    AS_TYPE_A,
    HIGHER_CAPABILITY,
    JUDGED,
    when,
)
from siltrace.reading.devices.rows import bom_row, cable_row
from siltrace.reading.formats.shapes import is_device_row
from siltrace.reading.tables.layout import IGNORE, Home, Layout, any_of, each_of, header
from siltrace.reading.tables.reader import TableReader
from siltrace.reading.tables.shared_headers import DESCRIPTION_HEADERS, MODEL_HEADERS, TAG_HEADERS


def _is_kinder(before: object, after: object) -> bool:
    """A service factor that is not given, or cannot be read, is 1."""
    first, second = (factor if isinstance(factor, float) else 1.0 for factor in (before, after))
    return second < first


def _is_bom_row(cells: list[str]) -> bool:
    return is_device_row(cells) and not {"A", "B"}.isdisjoint(cells)


def _put_cables_last(reader: TableReader) -> None:
    """A device's first row gives its model and type, so a cable's BOM row goes before its row in a schedule."""
    reader.content.tables.sort(key=lambda table: table.layout == CABLES.name)


BOM = Layout(
    "bom",
    "bill of materials",
    {
        "tag": column(f"{TAG_HEADERS};BOM device tag", Unit.TEXT, JUDGED, DEVICE, counted=True),
        "description": column(DESCRIPTION_HEADERS, Unit.TEXT, JUDGED, AS_KIND),
        "type": column("Type;Type A/B;A/B;Element type;IEC 61508 type", Unit.TEXT, AS_TYPE_A, DEVICE, counted=True),
        "sc": column("SC;Systematic capability", Unit.TEXT, HIGHER_CAPABILITY, DEVICE, counted=True),
        "model": column(MODEL_HEADERS, Unit.TEXT, JUDGED, DEVICE, counted=True),
        "functions": column(
            "Functions;Safety function;Safety functions;SF;SIF", Unit.TEXT, JUDGED, AS_KIND, counted=True
        ),
        "sheet": column("Sheet;Sheet no;Sheet number;Sheet ID", Unit.TEXT, JUDGED, AS_KIND, since_format=2),
        "system": column("System", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "device_class": column("Class;Device class", Unit.TEXT, JUDGED, DEVICE, may_be_own=True),
        "service_factor": column(
            "Service factor", Unit.NUMBER, when("Kinder service claimed", _is_kinder), RATES, may_be_own=True
        ),
        "justification": column("Justification", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "service": column("Service", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "manufacturer": column("Manufacturer", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "range": column("Range;Calibrated range;Measuring range", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "range_min": column("Range min;Range low;LRV", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "range_max": column("Range max;Range high;URV", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "units": column("Units;Unit;Engineering units", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True),
        "fail_position": column(
            "Fail position;Failure position;Fail action;Fail safe position", Unit.TEXT, JUDGED, AS_KIND, may_be_own=True
        ),
    },
    needs=each_of("tag"),
    signs=any_of("tag description+type description+sc description+model type+sc"),
    home=Home("a sheet", yields_to=("steps", "data"), has_row=_is_bom_row),
    read_row=bom_row,
    after_entry=_put_cables_last,
)
CABLES: Layout = Layout(
    "cables",
    "cable schedule",
    {
        "tag": column("Cable;Cable tag;Cable no;Cable number;Cable ID", Unit.TEXT, JUDGED, DEVICE, counted=True),
        "from": column("From;From tag;From device", Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "to": column("To;To tag;To device", Unit.TEXT, JUDGED, AS_KIND, counted=True),
        "description": column("Description;Cable description", Unit.TEXT, JUDGED, AS_KIND),
        "functions": BOM.columns["functions"],
        "sheet": BOM.columns["sheet"],
        "system": BOM.columns["system"],
    },
    needs=each_of("tag from to"),
    signs=any_of("tag+from tag+to"),
    read_row=cable_row,
)

_DESIGNATORS = ("designator", "designators", "referencedesignator", "referencedesignators", "refdes", "refs")
_REFERENCES = ("reference", "references", "ref")
_BESIDE_A_REFERENCE = {"value", "footprint", "qty", "qnty", "quantity", "mpn", "partnumber", "manufacturer"}
_MOST_TITLE_ROWS = 100


def implied_renames(
    rows: list[tuple[int, list[str]]], renames: tuple[tuple[str, str], ...]
) -> tuple[tuple[str, str], ...]:
    """What a circuit editor's headers mean on a BOM. They are no synonyms, since they mean this only at times.

    A designator is the device tag where no other column is. `Function` says what a part does, unless it names
    safety functions. A header that the author has mapped is left alone.
    """
    mapped = {header(own).word: header(known).word for own, known in renames}
    spoken_for = mapped.keys() | set(mapped.values())
    tag: tuple[tuple[str, str], ...] = ()
    position = None
    for number, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        words = [header(cell).word for cell in cells]
        known = {BOM.telling_column(mapped.get(word, word)) for word in words} - {None}
        if "tag" in known and (len(known) > 1 or position is None):
            position, tag = number, ()
            if len(known) > 1:
                break
        elif not tag:
            # A list of documents has a Reference too.
            is_parts_list = bool(known) or not _BESIDE_A_REFERENCE.isdisjoint(words)
            names = _DESIGNATORS + _REFERENCES if is_parts_list else _DESIGNATORS
            if own := [cells[words.index(name)] for name in names if name in words and name not in spoken_for]:
                position, tag = number, ((own[0], BOM.labels["tag"]),)
    if position is None or "function" in spoken_for:
        return tag
    for index, cell in enumerate(rows[position][1]):
        if header(cell).word == "function":
            below = [cells[index] for _, cells in rows[position + 1 :] if index < len(cells)]
            if not any(kind_of(word) == "function" or word[:3] == "SIF" for text in below for word in text.split()):
                return (*tag, (cell, IGNORE))
    return tag
