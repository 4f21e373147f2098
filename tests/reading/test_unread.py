"""Every figure in a project is used, reported, or declared not to count."""

import io

import openpyxl
import pytest

from siltrace.views import html
from siltrace.views.pages.ignored import ignored_section
from siltrace.views.pages.worksheet import worksheet_table
from support import adding, command

MARK = "<!-- siltrace: ignore -->\n"
HEADER = "| Item | Device tag | Failure mode | λ (FIT) | S/D/NE | Detection method |\n|---|---|---|---|---|---|\n"
WORKSHEET = HEADER + "| 7 | XV-101 | Seat leaks | 400 | S | None |\n"
BOM = "| Device tag | Type | SC |\n|---|---|---|\n| XV-102 | A | 2 |\n"
TOOLS = "| Tool | Count |\n|---|---|\n| Bucket | 2 |\n"
ENTRY = "---\nid: HA-LEV-002\ntitle: Another\n---\n"
CONFLICT = "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> topic\n"


def rules(tank):
    return [finding.rule for finding in tank.findings()]


def append(tank, name, text):
    before = tank.read(name) if (tank.folder / name).exists() else ""
    return tank.write(name, f"{before}\n{text}")


def add_column(tank, name, header, cells):
    values = iter([header, "---", *cells])
    lines = [f"{line} {next(values)} |" if line.startswith("|") else line for line in tank.read(name).split("\n")]
    return tank.write(name, "\n".join(lines))


def move_worksheet_to_workbook(tank, table, **tabs):
    front, _, text = tank.read("fmea.md").partition("\n|")
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in text.splitlines() if "---" not in line]
    book = openpyxl.Workbook()
    for name, content in {"Modes": rows, **tabs}.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(data := io.BytesIO())
    tank.write("a.xlsx", data.getvalue()).write("fmea.md", front).edit(*adding("fmea.md", f"table: {table}"))


UNREAD_TABLES = {
    "in a hazard": ("hazard.md", TOOLS),
    "a second BOM in German": ("sheet.md", "| Gerät | Art |\n|---|---|\n| XV-102 | Ventil |\n"),
    "a BOM in a function": ("function.md", BOM),
    "a worksheet on a plain page": ("notes.md", WORKSHEET),
    "data in the SRS": ("index.md", "| Model | λDU (FIT) |\n|---|---|\n| V1 | 900 |\n"),
    "in a fence": ("fmea.md", f"```\n{WORKSHEET}```\n"),
    "in a comment": ("fmea.md", f"<!--\n{WORKSHEET}-->\n"),
    "a row commented out": ("fmea.md", "<!-- | 7 | XV-101 | Seat leaks | 400 | D | -->\n"),
    "commas": ("fmea.md", "7,XV-101,Seat leaks,400,D\n8,XV-101,Stem breaks,40,D\n"),
    "commas and spaces": ("fmea.md", "7, XV-101, Seat leaks, 400, D\n"),
    "semicolons": ("sheet.md", "XV-102;Ventil;A\n"),
}


@pytest.mark.parametrize(("name", "text"), UNREAD_TABLES.values(), ids=UNREAD_TABLES)
def test_an_unread_table_is_reported_until_its_paste_is_used(tank, name, text):
    (finding,) = append(tank, name, text).findings()
    assert (finding.rule, finding.severity, finding.where.file) == ("unread-content", "error", name)
    tank.edit(name, text, f"{finding.paste}\n{text}")
    assert rules(tank) == []
    assert name in html.render(ignored_section(tank.load()))


HARMLESS = {
    "a sentence with commas": ("fmea.md", "Items 1, 3, 5, and XV-101, cost 1,000,000 in all.\n"),
    "a drawing": ("sheet.md", "```\n| LSHH-101 |---| KR-101 |---| XV-101 |\n```\n"),
    "a table of notes in a function": ("function.md", TOOLS),
    "a labelled sentence": ("function.md", "Setpoint: 90% of span, as agreed.\n"),
    "keys in a fence": ("function.md", "```yaml\nsil: 3\n---\n```\n"),
    "keys as indented code": ("hazard.md", "    frequency: 0.5 /yr\n"),
    "an underlined heading": ("hazard.md", "Remarks\n=======\n"),
    "an ignored old copy": ("fmea.md", MARK + WORKSHEET.replace("| 7 |", "| 5 |")),
    "a dot file of settings": (".editorconfig", "root = true\n"),
}


@pytest.mark.parametrize(("name", "text"), HARMLESS.values(), ids=HARMLESS)
def test_harmless_content_is_left_alone(tank, name, text):
    assert rules(append(tank, name, text)) == []


@pytest.mark.parametrize(
    "cell",
    [
        pytest.param("5 Jahre", id="a figure with a unit"),
        pytest.param("alle 5 Jahre", id="a figure among words"),
        pytest.param("70 %", id="a percentage"),
        pytest.param("1,5E-07", id="a decimal comma"),
        pytest.param("3", id="a bare number"),
        pytest.param("1 200,50 €", id="money"),
        pytest.param("3-5 år", id="a range"),
    ],
)
def test_a_column_of_figures_is_reported_until_its_paste_is_used(tank, cell):
    (finding,) = add_column(tank, "test.md", "Wert", [cell] * 3).findings()
    assert (finding.rule, finding.subject) == ("unread-content", "Wert")
    assert "invalid-value" in rules(tank.edit(*adding("index.md", finding.paste)))
    assert rules(tank.edit("index.md", "TBD", "ignore")) == []
    assert [item.name for item in tank.load().project.ignored] == ["Wert"]


@pytest.mark.parametrize("cells", ["123", ["2026-04-13"] * 3, ["PSV-105"] * 3], ids=["row numbers", "dates", "tags"])
def test_other_columns_are_left_alone(tank, cells):
    assert rules(add_column(tank, "test.md", "Nr", cells)) == []


def test_one_column_in_two_entries_has_one_cause(tank):
    add_column(add_column(tank, "test.md", "Price", "555"), "sheet.md", "Price", "555")
    first, second = tank.load().project.findings
    assert first.cause == second.cause is not None


@pytest.mark.parametrize("name", ["test.md", "index.md"])
def test_a_counted_column_cannot_be_ignored(tank, name):
    add_column(tank, "test.md", "Coverage", ["50%"] * 3).edit(*adding(name, "columns: {Coverage: ignore}"))
    assert rules(tank) == ["invalid-table"]


def test_failure_modes_cannot_be_ignored(tank):
    assert rules(append(tank, "fmea.md", MARK + WORKSHEET)) == ["invalid-table"]


def test_a_mapping_for_the_project_holds_where_it_fits(tank):
    tank.edit("fmea.md", "λ (FIT)", "Ausfallrate").edit(*adding("index.md", "columns: {Ausfallrate: λ (FIT)}"))
    assert rules(tank) == []
    assert rules(tank.edit("index.md", "{Ausfallrate", "{Preis: Nothing, Ausfallrate")) == ["invalid-value"]


@pytest.mark.parametrize("name", ["a [1].csv", "old/a.XLS", "a.ods", "b.txt", "b", ".b.md", ".old/b.md", "b.md.bak"])
def test_an_unread_file_is_reported_until_its_paste_is_used(tank, name):
    (finding,) = tank.write(name, ENTRY).findings()
    assert (finding.rule, finding.where.file) == ("unread-content", name)
    assert rules(tank.edit(*adding("index.md", finding.paste))) == []


def test_a_tab_with_no_figures_and_no_tags_is_left_alone(tank):
    move_worksheet_to_workbook(tank, "a.xlsx", Team=[["No.", "Role"], [1, "Chair"], [2, "Operator"]])
    assert rules(tank) == []


@pytest.mark.parametrize("table", ["a.xlsx", "a.xlsx#Modes"])
def test_an_unread_tab_is_reported_until_its_paste_is_used(tank, table):
    move_worksheet_to_workbook(tank, table, Notes=[["Derating", 2]])
    (finding,) = tank.findings()
    assert finding.where.cell == "Notes!A1"
    assert finding.paste == 'ignore:\n  - "a.xlsx#Notes"'
    assert rules(tank.edit(*adding("index.md", finding.paste))) == []


@pytest.mark.parametrize("pattern", ["hazard.md", "'*.xlsx'", "a.xlsx#Modes"])
def test_what_is_in_use_cannot_be_ignored(tank, pattern):
    move_worksheet_to_workbook(tank, "a.xlsx#Modes")
    assert rules(tank.edit(*adding("index.md", f"ignore: [{pattern}]"))) == ["invalid-value"]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("mttr: 72 h\n", id="a key at once"),
        pytest.param("Some prose.\n\nsil: 3\n", id="a key after prose"),
        pytest.param("  - {name: Valve 2, role: final}\n---\n", id="a list item and a second fence"),
    ],
)
def test_keys_below_the_front_matter(tank, text):
    assert rules(append(tank, "function.md", text)) == ["invalid-front-matter"]


@pytest.mark.parametrize("name", ["fmea.md", "notes.md", "a.csv", "siltrace-reviews.txt"])
def test_a_merge_conflict_is_named_once(tank, name):
    if name == "a.csv":
        tank.edit(*adding("fmea.md", "table: a.csv"))
    (finding,) = append(tank, name, CONFLICT.replace("a\n", "").replace("b\n", "")).findings()
    assert (finding.rule, finding.where.line) == ("unreadable", tank.line_of(name, "<<<<<<<"))
    assert "merge conflict" in finding.message


def with_multipliers(tank, share="70%", count="3"):
    add_column(tank, "fmea.md", "Share", ["50%", "50%", "50%", "50%", share, "30%"])
    add_column(tank, "fmea.md", "Quantity", ["1", "1", "1", "1", count, "3"])
    return tank.edit(*adding("fmea.md", "columns: {Share: Distribution, Quantity: Quantity}"))


def valve_rate(tank):
    return tank.load().project.find("FMEA 101.1").content.tables[0].rows[4].rate


def test_multipliers_count_only_when_mapped(tank):
    assert valve_rate(with_multipliers(tank)) == pytest.approx(600e-9 * 0.7 * 3)
    tank.edit("fmea.md", ", Quantity: Quantity", "")
    assert valve_rate(tank) == pytest.approx(600e-9 * 0.7)
    assert "unread-content" in rules(tank)


@pytest.mark.parametrize(
    ("share", "count"),
    [
        pytest.param("", "3", id="no share"),
        pytest.param("60%", "3", id="shares that do not add up"),
        pytest.param("most", "3", id="a word for a share"),
        pytest.param("70%", "", id="no quantity"),
        pytest.param("70%", "0", id="a quantity of zero"),
        pytest.param("70%", "1.000", id="an ambiguous quantity"),
    ],
)
def test_a_bad_multiplier_gives_one_error_and_no_result(tank, share, count):
    assert rules(with_multipliers(tank, share, count)) in (["invalid-value"], ["missing-field"])
    assert tank.results("SF-LEV-001")["pfd_avg"] is None


def test_a_device_without_multipliers_keeps_its_rates(tank):
    add_column(tank, "fmea.md", "Share", ["", "", "", "", "50%", "50%"])
    add_column(tank, "fmea.md", "Qty", ["", "", "", "", "2", "2"])
    tank.edit(*adding("fmea.md", "columns: {Share: Distribution, Qty: Quantity}"))
    assert rules(tank) == []
    assert tank.results("SF-LEV-001")["pfd_avg"] == pytest.approx(820e-9 * 4388 + 980e-9 * 8, rel=1e-3)


def test_the_page_says_what_a_rate_includes(tank):
    assessment = with_multipliers(tank).load()
    fmea = assessment.project.find("FMEA 101.1")
    page = html.render([worksheet_table(assessment, fmea, fmea.content.tables[0])])
    assert "1.26E-06" in page
    assert "Distribution: 70%; Quantity: 3" in page


def test_an_export_keeps_the_multiplication_once(tank):
    with_multipliers(tank).edit(*adding("index.md", "columns: {Quantity: Quantity, Distribution: Distribution}"))
    assert command("export", tank.folder, "--to", "xlsx", "--output", tank.folder / "a.xlsx").exit_code in (0, 1)
    tank.edit("fmea.md", None, None)
    said = command("import", f"{tank.folder}/a.xlsx#FMEA 101.1", "--project", tank.folder).output
    assert "ignore:\n  - a.xlsx" in said
    assert valve_rate(tank) == pytest.approx(600e-9 * 0.7 * 3)
    assert [finding.subject for finding in tank.findings() if finding.rule == "unread-content"] == ["a.xlsx"]
