"""Large projects for the benchmarks, and projects of the same size for the peers."""

import random
import re
import tempfile
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl

from support import CASES, FUNCTION, SRS, Plant, adding
from support.tank_farm import TankFarm, write_files

CHAIN = (
    *("hazards/HA-PRES-001.md", "functions/SF-PRES-001.md", "fmea/FMEA-201.1.md", "sheets/201.md", "sheets/301.md"),
    *("sheets/315.md", "tests/PT-201.md", "tests/SAT-201.md"),
)

_UNLIKE = (
    "data.md",
    "| A | A |",
    "| B | A | 3 | 900 | 500 | 900 | Manual |\n| C | A | 3 | 900 | 0 | 400 | Manual |\n| A | A |",
)
_NESTED = (
    "function.md",
    "channels: [A]",
    "voting: 1oo2, beta: 2%, channels: [A, {voting: 1oo2, beta: 5%, channels: [B, C]}]",
)
_STAGGERED = ("function.md", "channels: [A]", "voting: 2oo3, beta: 5%, staggered: true, channels: [A, B, C]")
UNCERTAIN = {
    "refinery": [],
    "refinery by the exact method": [adding("functions/SF-PRES-001.md", "method: exact")],
    "staggered unlike 2oo3": [_UNLIKE, _STAGGERED],
    "nested": [_UNLIKE, _NESTED],
    "nested PFH": [_UNLIKE, _NESTED, adding("function.md", "demand_mode: high")],
}
"""Edits of the refinery, or else of the bench, for timing the uncertainty."""


_SPECIFIED = [
    adding(FUNCTION, "trip_on: high\ntolerance: 3 psi\nnormal: 150 to 250 psig\nsafe_limit: 330 psig"),
    adding(FUNCTION, "effects: {+200-K201.1: off}"),
]


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def renumbered(text, number):
    text = re.sub(r"(?<![0-9])(201|301|315)(?![0-9])", rf"{number}\1", text)
    return text.replace("PRES-001", f"PRES-{number:04d}")


def plant(folder, functions):
    """The refinery's function again and again: eight entries each, with distinct tags and rates."""
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as scratch:
        refinery = Plant(Path(scratch)).with_evidence().apply([adding(SRS, "format: 2"), *_SPECIFIED])
        texts = {name: refinery.read(name) for name in (SRS, *CHAIN)}
    write(folder / SRS, texts[SRS].replace("SF-PRES-001", "each"))
    for number in range(1, functions + 1):
        factor = chance.uniform(0.6, 0.98)
        for name in CHAIN:
            text = renumbered(texts[name], number)
            text = re.sub(r"[0-9]\.[0-9]{2}E-0[78]", lambda rate, by=factor: f"{float(rate[0]) * by:.3E}", text)
            write(folder / renumbered(name, number), text)


def tank_farm(folder, functions):
    write_files(folder, TankFarm(functions).written_once())


_LOG_HEADERS = {
    "tests": "Date,Procedure,Result,Tested by,Device tag,Work order",
    "bypasses": "Start,End,Function,Authorised by,Reason,Closed by",
    "trips": "Date,Function,Kind,Outcome",
    "failures": "Date,Device tag,Failure,Class,Restored",
}


def _record(chance, tank, when, number):
    """Of 100 records 85 are tests, of which half are of one device. 10 are bypasses, and the rest trips or failures."""
    day, draw = when.isoformat(" ", "minutes"), chance.random()
    if draw < 0.85:
        tag = chance.choice(["", "", f"XV-{tank.number}", f"AI-{tank.plc}"])
        return "tests", f"{day},PT-{tank.number},{'fail' if draw < 0.01 else 'pass'},Technician,{tag},WO-{number}"
    if draw < 0.95:
        end = (when + timedelta(minutes=10)).isoformat(" ", "minutes")
        return "bypasses", f"{day},{end},{tank.function},Shift supervisor,Cleaning,Engineer"
    if draw < 0.97:
        return "trips", f"{day},{tank.function},{chance.choice(['demand', 'spurious'])},worked"
    return "failures", f"{day},{tank.radar_tags[0]},No echo,{'DU' if draw > 0.9998 else 'DD'},{day}"


def tank_farm_in_service(folder, functions, rows):
    """The ten years up to today, in a log for each year and a CSV file for each table."""
    chance, farm = random.Random(1), TankFarm(functions)
    start = datetime(date.today().year - 10, 1, 1)
    files, tables = farm.written_once(), {}
    for tank in farm.tanks:
        name = f"functions/{tank.function}.md"
        files[name] = files[name].replace("\ntitle:", f"\nin_service: {start.date()}\ntitle:", 1)
    for number in range(rows):
        when = start + timedelta(days=3650 * number / rows)
        table, line = _record(chance, farm.tanks[number % functions], when, number)
        tables.setdefault(when.year, {}).setdefault(table, [_LOG_HEADERS[table]]).append(line)
    for year, lines_by_table in tables.items():
        names = {f"{table}-{year}.csv": lines for table, lines in lines_by_table.items()}
        files[f"logs/LOG-{year}.md"] = f"---\nid: LOG-{year}\ntitle: Records\ntable: [{', '.join(names)}]\n---\n"
        files |= {f"logs/{name}": "\n".join(lines) + "\n" for name, lines in names.items()}
    write_files(folder, files)


def site(folder, functions, project=plant):
    project(folder / "docs" / "project", functions)
    write(folder / "docs" / "index.md", "# Plant\n")
    common = "site_name: Plant\ntheme: {name: material, font: false}\n"
    write(folder / "mkdocs.yml", common + "plugins: [search, siltrace]\n")
    write(folder / "baseline.yml", common + "site_dir: baseline\nnav: [index.md]\nnot_in_nav: /project/\n")


def workbook_project(folder, rows):
    """One function whose FMEA is a workbook, with a step for every row."""
    plant(folder, 1)
    book = openpyxl.Workbook()
    sheet = book.active
    headers = ["Item", "Device tag", "Description", "Failure mode", "λ (FIT)", "S/D/NE", "Detection method", "DC"]
    sheet.append([*headers, "Root causes", "Reaction", "Effect", "Severity", "Recommendations", "Data source"])
    tags = ["+300-B1301.1, +300-B1301.2, +300-B1301.3", "+200-A1201.1", "+200-K1201.1"]
    causes = "CBL-1301-01; CBL-1301-02; CBL-1301-03; +200-F1201.1"
    for row in range(rows):
        sheet.append(
            [
                *(f"M.{row}", tags[row % 3], f"Component {row}", f"Mode {row}", 0.2 + row / 1e5, "DS"[row % 2]),
                *("Self-test", 0.95, causes if row == 0 else f"Part {row} fails", "Alarm", f"Effect {row}"),
                *("Marginal", "Review" if row % 50 == 0 else None, "Safety manual"),
            ]
        )
        sheet.cell(row + 2, 8).number_format = "0%"
    book.save(folder / "fmea" / "fmeda.xlsx")
    for name, body in (
        ("fmea/FMEA-1201.1.md", "table: fmeda.xlsx\n---\n"),
        ("tests/PT-1201.md", f"---\n| Item | Action | Pass criteria |\n|-|-|-|\n| M.0-M.{rows - 1} | Test | Works |\n"),
    ):
        write(folder / name, "---\n" + (folder / name).read_text(encoding="utf-8").split("---\n")[1] + body)


def _study_project(folder, headers, rows):
    """One function, and a second hazard whose study is a workbook."""
    plant(folder, 1)
    book = openpyxl.Workbook()
    for row in (headers, *rows):
        book.active.append(row)
    book.save(folder / "hazards" / "study.xlsx")
    write(folder / "hazards" / "HA-SITE-001.md", "---\nid: HA-SITE-001\ntitle: Site\ntable: study.xlsx\n---\n")


def lopa_project(folder, rows):
    """A row for each layer: two layers to a cause, and two causes to a scenario."""
    headers = ["Scenario", "Consequence", "TMEL", "Cause", "Frequency (/yr)", "IPL", "Layer type", "PFD"]
    cells = []
    for row in range(rows):
        scenario = [f"Scenario {row}", f"Release {row}", 1e-3] if row % 4 == 0 else [None] * 3
        cause = [f"Cause {row}", 0.1 - row / 1e6] if row % 2 == 0 else [None] * 2
        layer = [f"Relief {row}", "relief", 0.01] if row % 2 else [f"Alarm {row}", "alarm", 0.1]
        cells.append([*scenario, *cause, *layer, "Site study"])
    _study_project(folder, [*headers, "Justification"], cells)


def hazop_project(folder, rows):
    headers = ["Node", "Deviation", "Cause", "Consequence", "Safeguards", "Recommendation", "Owner", "Status"]
    cells = []
    for row in range(rows):
        parents = [f"Node {row}" if row % 50 == 0 else None, f"More flow {row}" if row % 5 == 0 else None]
        action = [f"Review {row}", "Process engineer", "Closed"] if row % 10 == 0 else []
        cells.append([*parents, f"Cause {row}", f"Consequence {row}", f"Alarm {row}; Relief {row}", *action])
    _study_project(folder, headers, cells)


def _of_unit(row, unit):
    """The row with tags, functions, scenarios and drawings of that unit's own."""
    numbers = r"(?<=[A-Z]-)(?<!SP-)(?=[0-9]{4})|(?<=SIF-)|(?<=HZ-)|(?<=PID-20-)"
    return [re.sub(numbers, str(unit), cell) if isinstance(cell, str) else cell for cell in row]


def hand_over(folder, functions):
    """The contractor's ten functions for each unit, on the same models and PLC. Each unit has a matrix."""
    folder.mkdir(parents=True)
    units = range(10, 10 + functions // 10)
    for path in (CASES / "hand-over").glob("*.xlsx"):
        book = openpyxl.load_workbook(path)
        tab = book.worksheets[-1]
        rows = list(tab.iter_rows(values_only=True))
        if tab.title == "C&E":
            book.remove(tab)
            for unit in units:
                matrix = book.create_sheet(f"Unit {unit}")
                for row in rows:
                    matrix.append(_of_unit(row, unit))
        else:
            tab.delete_rows(5, len(rows))
            for row in rows[4:]:
                is_of_a_unit = " " not in str(row[0]) and _of_unit(row[:1], 1) != list(row[:1])
                for unit in units if is_of_a_unit else units[:1]:
                    tab.append(_of_unit(row, unit))
        book.save(folder / path.name)


_LEVELS = ("HA", "SF", "FM", "SH", "PT")


def doorstop_project(folder, items):
    """Five documents in a chain; each item links to one in the document above."""
    for position, prefix in enumerate(_LEVELS):
        parent = _LEVELS[position - 1] if position else ""
        settings = f"settings:\n  digits: 4\n  prefix: {prefix}\n  sep: ''\n" + f"  parent: {parent}\n" * bool(parent)
        write(folder / prefix / ".doorstop.yml", settings)
        for number in range(1, items // len(_LEVELS) + 1):
            links = f"[{parent}{number:04d}]" if parent else "[]"
            fields = f"active: true\nderived: false\nlevel: {number}\nlinks: {links}\nnormative: true\nref: ''\n"
            write(folder / prefix / f"{prefix}{number:04d}.yml", f"{fields}text: Item {number} of {prefix}.\n")


def sphinx_needs_project(folder, pages):
    """A page for each need, linked in the same chain, with one register and the sidebar off."""
    write(folder / "conf.py", "extensions = ['sphinx_needs']\nhtml_sidebars = {'**': []}\n")
    write(
        folder / "index.rst", "Plant\n=====\n\n.. needtable::\n\n.. toctree::\n   :glob:\n   :hidden:\n\n   pages/*\n"
    )
    for position, prefix in enumerate(_LEVELS):
        for number in range(1, pages // len(_LEVELS) + 1):
            name = f"{prefix}_{number:04d}"
            links = f"   :links: {_LEVELS[position - 1]}_{number:04d}\n" if position else ""
            write(
                folder / "pages" / f"{name}.rst",
                f"{name}\n=======\n\n.. req:: Item\n   :id: {name}\n{links}\n   Text.\n",
            )
