"""From a folder of workbooks to the files of a project, and an account of how it went."""

import glob
from collections.abc import Iterable
from pathlib import Path

from siltrace.imports.hand_over.account import Account, each
from siltrace.imports.hand_over.covers import Cover
from siltrace.imports.hand_over.finding import HandOver, Progress, find_tables
from siltrace.imports.hand_over.functions import Functions
from siltrace.imports.hand_over.given import WORKBOOKS, path_in_project, place_of
from siltrace.imports.hand_over.hazards import Hazards
from siltrace.imports.hand_over.in_place import InPlace
from siltrace.imports.hand_over.index import Index, sheet_id
from siltrace.imports.hand_over.procedures import procedures
from siltrace.imports.hand_over.stated import stated_functions
from siltrace.imports.hand_over.text import SRS_ID, Draft, line, under
from siltrace.model.findings import CannotRun, quoted
from siltrace.model.identifiers import tag_key, unique_names
from siltrace.model.paste import yaml_text
from siltrace.model.register_rows import RegisterRow
from siltrace.reading.devices.shared_boms import NO_SHEET
from siltrace.reading.files.tree import Folder

_LONGEST_PATH = 100
_NO_FUNCTION = "The cause and effect matrix gives it no safety function"


def take_in(folder: Path, progress: Progress = iter) -> tuple[dict[str, bytes], Account]:
    """The files are by their paths in the project. Nothing is written here."""
    account = Account()
    hand_over = find_tables(Folder(folder), account, progress)
    if not hand_over.files:
        raise CannotRun(f"{folder} holds no workbook or CSV file. Nothing was written.")
    stated, other_causes = stated_functions(hand_over.registers)
    index = Index(hand_over.of("bom"), hand_over.of("data"))
    in_place = InPlace(hand_over.tables, [text for one in hand_over.registers for text in one.table.headers], account)

    # Each step adds its questions, and columns come first: what they hold may answer the later ones.
    _ask_for_what_is_missing(hand_over, account)
    columns = in_place.project_columns()
    drafts = _registers(hand_over, in_place, account) + _data(hand_over, in_place)
    drafts += _sheets(index, other_causes, in_place, account)
    hazards = Hazards(hand_over.of("lopa"), in_place, account)
    named = {function: hazards.named_by(function) for function in stated}
    drafts += hazards.drafts()
    settings = []
    if stated:
        functions = Functions(stated, index, account)
        settings = _systems(functions, index, account) + functions.defaults()
        drafts += functions.drafts(named) + procedures(functions, index, account)
    drafts.append(_srs(hand_over, settings + columns))

    paths = unique_names([draft.path for draft in drafts], _LONGEST_PATH)
    files = {f"{path}.md": draft.text().encode() for path, draft in zip(paths, drafts, strict=True)}
    return files | {f"{WORKBOOKS}/{name}": data for name, data in hand_over.files.items()}, account


def _ask_for_what_is_missing(hand_over: HandOver, account: Account) -> None:
    has = {
        "SIF list": hand_over.registers,
        "instrument index": hand_over.of("bom"),
        "failure data": hand_over.of("data"),
    }
    for noun in (noun for noun, tables in has.items() if not tables):
        account.questions.append(f"No {noun} was found. If you have one, give it plainer headers, and start again.")


def _document_keys(covers: Iterable[Cover]) -> list[str]:
    """An entry that stands for one of the contractor's documents has its number and revision."""
    cover, *others = dict.fromkeys(covers)
    if others or not cover.revision:
        return [line("part_of", SRS_ID)]
    return [*([line("number", cover.number)] if cover.number else []), line("revision", cover.revision)]


def _registers(hand_over: HandOver, in_place: InPlace, account: Account) -> list[Draft]:
    drafts = []
    for name, is_matrix in (("REG-sif-list", False), ("REG-matrix", True)):
        if not (registers := [one for one in hand_over.registers if one.table.is_matrix == is_matrix]):
            continue
        noun = registers[0].table.noun
        paths = [f"../{path_in_project(one.grid)}" for one in registers]
        keys = [*_document_keys(one.cover for one in registers), line("table", paths if paths[1:] else paths[0])]
        kept = {
            text: known
            for one in registers
            for text, known in in_place.kept_from_answers(
                one.table.headers, one.table.columns, one.table.declared
            ).items()
        }
        keys += under("columns", [line(text, known) for text, known in kept.items()])
        drafts.append(Draft("register", name, noun[0].upper() + noun[1:], "registers", keys))
        for grid, table, _ in registers:
            asked = [f"the column {quoted(name)}" for name in table.not_understood]
            asked += ["the notes under it"] if table.notes else []
            asked += ["the cells that cannot be read"] if table.faults else []
            if asked:
                account.questions.append(
                    f"{drafts[-1].path}.md: in {place_of(grid)}, look at {each(asked)}. "
                    "Carry what they say into the entries. `siltrace check` gives the lines to paste."
                )
    return drafts


def _data(hand_over: HandOver, in_place: InPlace) -> list[Draft]:
    drafts = []
    for number, table in enumerate(hand_over.of("data"), 1):
        name = "DATA-vendors" if number == 1 else f"DATA-vendors-{number}"
        draft = Draft("data", name, table.cover.title or "Failure data", "data")
        draft.keys = _document_keys([table.cover]) + in_place.keys([table], draft.path)
        drafts.append(draft)
    return drafts


def _sheets(index: Index, other_causes: list[RegisterRow], in_place: InPlace, account: Account) -> list[Draft]:
    devices = (index.find(tag) for cause in other_causes for tag in cause.sensors)
    excluded = list(dict.fromkeys(device for device in devices if device))
    if excluded:
        tags = each(device.tag for device in excluded)
        account.guessed.append(f"Causes of no function in the matrix, and so under a sheet's `exclusions`: {tags}.")
    drafts = []
    for name, tables in index.sheets.items():
        title = "Devices on no drawing" if name == sheet_id(NO_SHEET) else f"Devices of {name.removeprefix('Sheet ')}"
        draft = Draft("sheet", name, title, "sheets")
        draft.keys = [line("part_of", SRS_ID), *in_place.keys(tables, draft.path)]
        draft.keys += under("exclusions", [line(one.tag, _NO_FUNCTION) for one in excluded if name in one.sheets])
        drafts.append(draft)
    return drafts


def _systems(functions: Functions, index: Index, account: Account) -> list[str]:
    """The systems in which the functions' devices are. The rest of the index is then out of scope."""
    devices = (index.find(tag) for subsystems in functions.subsystems.values() for tag in subsystems.tags)
    own = {tag_key(device.system): device.system for device in devices if device and device.system}
    others = {device.system: None for device in index.devices.values() if tag_key(device.system) not in ("", *own)}
    if not own or not others:
        return []
    account.guessed.append(f"This SRS is for {each(own.values())}. Devices of {each(others)} are out of its scope.")
    return [line("systems", list(own.values()))]


def _srs(hand_over: HandOver, settings: list[str]) -> Draft:
    covers = hand_over.covers.values()
    plant = next((cover.project for cover in covers if cover.project), "")
    keys = [line("client", cover.client) for cover in covers if cover.client][:1]
    keys += [line("format", "2"), line("back_links", "derived"), line("revision", "A")]
    references = {cover.number: cover.revision for cover in covers if cover.number and cover.revision}
    keys += under("references", [line(number, revision) for number, revision in references.items()])
    keys += settings + under("ignore", [f"- {yaml_text(glob.escape(tab))}" for tab in hand_over.covers])
    return Draft("srs", SRS_ID, f"Safety requirements of {plant}" if plant else "Safety requirements", "", keys)
