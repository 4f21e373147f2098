"""Rows of bills of materials, test procedures and failure data."""

import re

from siltrace.model import quantities
from siltrace.model.device_classes import class_named
from siltrace.model.fields import error_factor, is_answer, is_evidence, one_of
from siltrace.model.findings import BadInput, quoted
from siltrace.model.identifiers import Reference, id_key, item_key, tag_key
from siltrace.model.rows import BomRow, CableRow, DataRow, StepRow
from siltrace.reading.devices import certified
from siltrace.reading.devices.certified import CERTIFIED_FIGURES
from siltrace.reading.devices.kinds_of_test import is_partial
from siltrace.reading.formats.spreadsheet_errors import is_spreadsheet_error
from siltrace.reading.formats.strikes import unmarked
from siltrace.reading.tables.cells import NOT_GIVEN, Cells
from siltrace.reliability.bands import HOURS_PER_YEAR
from siltrace.reliability.rates import Rates, in_series, rate_from_b10d, split_rate

_WRITE_ZERO = "Write 0 if there is none; an empty cell is never taken as zero."
_BESIDE_THE_RATES = {"useful_life", "proof_test_coverage", "error_factor", *CERTIFIED_FIGURES, *certified.CERTIFICATE}
_SERVICE_FACTORS = (0.01, 100)

_TERMINAL = re.compile(r"[0-9]{1,3}[+-]?|[A-Za-z+-]|PE|SH")
_SAYS_THE_STEP = ("item", "tag", "model", "action", "criteria")
_DITTO_MARKS = ('"', "″", "〃", "”")
_OPENS_NOT_TESTED = re.compile(
    r"\W*(((this|it)( \w+)? is )?not (covered|done|performed|possible|checked|required|applicable)\b"
    r"|(untested|no (proof )?test( possible)?|skip(ped)?|omitted|deleted|waived|cancell?ed)($|\s*[.,:;(-])"
    r"|nicht (abgedeckt|möglich)|keine prüfung|entfällt|ikke (dekket|mulig)|dekkes ikke|ingen test|utgår)"
)
_SAYS_NOT_TESTED = re.compile(
    r"\b((not|never|cannot)( yet| be| currently)? (tested|testable)\b(?! (before|until|while|during|with|at)\b)"
    r"|not (covered|included) (by|in) (this|the) (proof )?(test|procedure)"
    r"|nicht (geprüft|getestet|prüfbar|testbar)|ikke (testet|testbar)|testes ikke"
    r"|niet getest|(non|pas) testé|ej testa[dt]|no se prueba|no probad[oa]|non testat[oa])"
)
_SENTENCE_END = re.compile(r"[.;] ")


def _device_type(text: str) -> str:
    return one_of(text, ("A", "B"))


def _service_factor(text: str, header_unit: str, decimal_mark: str) -> float:
    least, most = _SERVICE_FACTORS
    hint = "Write the number by which the device's failure rates are multiplied, like 1.5."
    try:
        factor = quantities.number(text, decimal_mark)
    except BadInput as fault:
        raise BadInput(fault.problem, hint) from None
    if not least <= factor <= most:
        raise BadInput(f"{quoted(text)} is not a factor from {least} to {most}.", hint)
    return factor


def _justification(cells: Cells) -> str:
    text = cells.standing_text("justification")
    return text if is_evidence(text) and not is_spreadsheet_error(text) else ""


def _system(cells: Cells) -> str:
    text = cells.standing_text("system").strip()
    return "" if text in NOT_GIVEN else text


def bom_row(cells: Cells) -> BomRow:
    cells.require("tag", "Give the device's tag, or delete the row.")
    return BomRow(
        **cells.place,
        tags=cells.tags(),
        type=cells.read("type", _device_type),
        sc=cells.read("sc", quantities.level),
        functions=cells.references("functions", id_key),
        system=_system(cells),
        service_factor=cells.quantity("service_factor", _service_factor),
        device_class=class_named(cells.standing_text("device_class")),
        justification=_justification(cells),
    )


def _ends(cells: Cells, column: str) -> tuple[Reference, ...]:
    """In `TB-1:3, 4` the 4 is a second terminal, and no device."""
    ends = cells.references(column, tag_key)
    if not ends or not re.search("[:/]", ends[0].text):
        return ends
    return (ends[0], *(end for end in ends[1:] if not _TERMINAL.fullmatch(end.text)))


def cable_row(cells: Cells) -> CableRow:
    cells.require("tag", "Give the cable's tag, or delete the row.")
    for end in ("from", "to"):
        cells.require(end, "Give the tag of the device at this end.")
    return CableRow(
        **cells.place,
        tags=cells.tags(),
        type=None,
        sc=None,
        functions=cells.references("functions", id_key),
        system=_system(cells),
        ends=_ends(cells, "from") + _ends(cells, "to"),
    )


def step_row(cells: Cells) -> StepRow:
    """A step without an item (isolate, restore) is part of the procedure and reveals nothing."""
    cells.require("action")
    if cells.text("item"):
        cells.require("criteria", "Say what the technician must see.")
        for column in ("action", "criteria"):
            # A ditto mark repeats the step above.
            if not is_answer(cells.text(column)) and cells.text(column) not in _DITTO_MARKS:
                problem = f"{quoted(cells.text(column))} cannot be carried out, so it reveals nothing."
                cells.reject(column, BadInput(problem, "Write the step.", rule="missing-field"))
    return StepRow(
        **cells.place,
        items=cells.references("item", lambda text: item_key(unmarked(text))),
        tags=cells.tags(),
        models=cells.references("model", tag_key),
        partial=bool(cells.read("kind", is_partial)),
        stated_coverage=cells.quantity("coverage", quantities.fraction),
        interval_h=cells.quantity("interval", quantities.duration),
        is_void=_is_void(cells),
    )


def _denies_test(text: str) -> bool:
    """Only the first sentence counts: a later one may well say what an otherwise real step leaves out."""
    sentence = _SENTENCE_END.split(text, maxsplit=1)[0]
    return bool(_OPENS_NOT_TESTED.match(sentence) or _SAYS_NOT_TESTED.search(sentence))


def _is_void(cells: Cells) -> bool:
    """Whether a step is withdrawn, or only says that there is none."""
    standing = {name: cells.standing_text(name) for name in _SAYS_THE_STEP if cells.text(name)}
    if not all(standing.values()):
        return True
    if not cells.unread.isdisjoint(("action", "criteria")):
        return False  # it has a finding of its own
    action, criteria = (quantities.normalised(standing.get(column, "")) for column in ("action", "criteria"))
    if _denies_test(action) or _denies_test(criteria):
        return True
    has_action = is_evidence(action) or action in _DITTO_MARKS
    has_criteria = is_answer(criteria) or criteria in _DITTO_MARKS
    return not (has_action and has_criteria)


def data_row(cells: Cells) -> DataRow:
    if not cells.text("model"):
        cells.require("tag" if "tag" in cells.table.columns else "model", "Give a device tag or a model.")
    life_h = cells.quantity("useful_life", quantities.duration)
    is_split = any(map(cells.text, ("du", "dd", "sd", "su", "s")))
    knows_safe_rate, cycles_per_hour = True, None
    rates, figure = None, None
    if certified.stands_for_rates(cells):
        figure, knows_safe_rate = certified.figure(cells), False
    elif cells.text("b10d"):
        rates, worn_h, cycles_per_hour = _from_b10d(cells, mixed=is_split or bool(cells.text("rate")))
        knows_safe_rate = bool(cells.text("safe_share"))
        life_h = min(filter(None, (life_h, worn_h)), default=None)
    elif cells.text("du") and cells.text("dc") and not cells.text("dd"):
        knows_safe_rate = any(map(cells.text, ("s", "sd", "su")))
        rates = _from_du_and_dc(cells, knows_safe_rate=knows_safe_rate)
    elif is_split or ("du" in cells.table.columns and not cells.text("rate")):
        rates = _from_split(cells)
    else:
        rates = _from_shares(cells)
    return DataRow(
        **cells.place,
        rates=None if cells.unread - _BESIDE_THE_RATES else rates,
        tags=cells.tags(),
        type=cells.read("type", _device_type),
        sc=cells.read("sc", quantities.level),
        knows_safe_rate=knows_safe_rate,
        useful_life_h=life_h,
        proof_test_coverage=cells.quantity("proof_test_coverage", quantities.fraction),
        error_factor=cells.quantity("error_factor", error_factor),
        cycles_per_hour=cycles_per_hour,
        certificate=certified.certificate(cells),
        certified=figure,
        device_class=class_named(cells.standing_text("device_class")),
        justification=_justification(cells),
    )


def _require_all(cells: Cells, *columns: str) -> None:
    """One finding for the row, on the first that is missing."""
    if missing := [column for column in columns if not cells.text(column)]:
        labels = ", ".join(cells.layout.labels[column] for column in missing)
        cells.require(missing[0], f"Give {labels}. {_WRITE_ZERO}")


def _from_du_and_dc(cells: Cells, *, knows_safe_rate: bool) -> Rates:
    """DC is λDD / (λDD + λDU), so λDD is λDU · DC / (1 - DC)."""
    du, dc = cells.quantity("du", quantities.failure_rate) or 0.0, _coverage(cells, "dc")
    if dc == 1:
        cells.reject("dc", BadInput("with a DC of 100%, λDD does not follow from λDU.", "Give λDD too."))
    dd = 0.0 if dc == 1 else du * dc / (1 - dc)
    if knows_safe_rate:
        return _from_split(cells, dd)
    if cells.text("rate"):
        cells.require("s", f"Give λS too, so that the total can be checked. {_WRITE_ZERO}")
    return Rates(0.0, 0.0, dd, du)


def _from_split(cells: Cells, derived_dd: float | None = None) -> Rates:
    has_parts = bool(cells.text("sd") or cells.text("su")) or "s" not in cells.table.columns
    _require_all(
        cells,
        *(("du", "dd") if derived_dd is None else ()),
        *(("sd", "su") if has_parts and "sd" in cells.table.columns else ("su" if has_parts else "s",)),
    )
    sd, su, dd, du = (cells.quantity(name, quantities.failure_rate) or 0.0 for name in Rates._fields)
    dd = derived_dd or dd
    safe = cells.quantity("s", quantities.rate_figure)
    rates = Rates(sd, su if has_parts else safe.value if safe else 0.0, dd, du)
    total = cells.quantity("rate", quantities.rate_figure)
    for column, typed, parts in (("s", safe, rates.safe), ("rate", total, rates.total)):
        # The parts are rounded too, so allow them one per cent.
        if typed and not cells.unread and abs(typed.value - parts) > typed.tolerance + 0.01 * parts:
            problem = f"{cells.text(column)} is not the sum of its parts, {parts:.2E} per hour."
            cells.reject(column, BadInput(problem, "Correct it, or clear the cell."))
    return rates


def _coverage(cells: Cells, column: str) -> float:
    return cells.quantity(column, quantities.fraction) or 0.0


def _split(cells: Cells, safe: float, dangerous: float) -> Rates:
    return in_series(
        [
            split_rate(safe, dangerous=False, dc=_coverage(cells, "safe_dc")),
            split_rate(dangerous, dangerous=True, dc=_coverage(cells, "dc")),
        ]
    )


def _from_shares(cells: Cells) -> Rates:
    _require_all(cells, *(("rate", "safe_share", "safe_dc", "dc") if "rate" in cells.table.columns else ("b10d",)))
    total, share = cells.quantity("rate", quantities.failure_rate) or 0.0, _coverage(cells, "safe_share")
    return _split(cells, total * share, total * (1 - share))


def _from_b10d(cells: Cells, *, mixed: bool) -> tuple[Rates | None, float | None, float | None]:
    """The rates; T10d, in which a tenth of such parts fail dangerously; and the cycles per hour."""

    def count(text: str) -> float:
        return quantities.positive(quantities.number(text, thousands=True, decimal_mark="" if "," in text else "?"))

    if mixed:
        cells.reject("b10d", BadInput("the row also has failure rates.", "Keep one form of data in a row."))
    cells.require("cycles", "Say how often the part operates.")
    b10d, cycles = cells.read("b10d", count), cells.read("cycles", count)
    share = _coverage(cells, "safe_share")
    if share == 1:
        cells.reject("safe_share", BadInput("a part with a B10d fails dangerously too.", "Give less than 100%."))
    if not b10d or not cycles or share == 1:
        return None, None, None
    per_hour = cycles * (quantities.per_hour(cells.units["cycles"]) or 1 / HOURS_PER_YEAR)
    dangerous = rate_from_b10d(b10d, per_hour)
    return _split(cells, dangerous * share / (1 - share), dangerous), b10d / per_hour, per_hour
