"""The text of `siltrace check`: a passing function's figure, and one note on the topics that functions lack."""

import json

import pytest

from support import Plant, command


@pytest.fixture
def bench(tmp_path):
    return Plant(tmp_path, "bench")


def check(plant, *options):
    return command("check", plant.folder, *options).stdout


def with_functions(plant, count):
    """Each is tested a month less often than the one before."""
    names = [f"SF-TEST-{number:03}" for number in range(1, count + 1)]
    for months, name in enumerate(names[1:], 2):
        text = plant.read("function.md").replace("SF-TEST-001", f"{name}\nproof_test_interval: {12 + months} months")
        plant.write(f"{name}.md", text)
    return plant.edit("hazard.md", "SF-TEST-001", ", ".join(names))


def test_a_passing_function_has_its_figure_above_the_last_line(bench):
    # 100.06 FIT × (8760 h / 2 + 8 h)
    figure, last = check(bench).splitlines()[-2:]
    assert figure == "SF-TEST-001: PFDavg 4.39E-04, within 1.00E-03, the SIL 3 limit."
    assert last.startswith("4 entries, 1 function: 1 pass")


@pytest.mark.parametrize(
    "edit", [("data.md", "| 100 |", "| 300 |"), ("function.md", "title:", "reset: \nrevison: B\ntitle:")]
)
def test_no_figure_comforts_beside_an_error(bench, edit):
    assert ", within " not in check(bench.edit(*edit))


def test_a_large_plant_shows_those_nearest_to_their_limits(bench):
    lines = check(with_functions(bench.edit("index.md", "sil: 3", "sil: 2"), 10)).splitlines()
    assert lines[-10].startswith("Of 10 functions that pass")
    assert [line.partition(":")[0] for line in lines[-9:-1]] == [f"SF-TEST-{n:03}" for n in range(10, 2, -1)]


@pytest.mark.parametrize(("level", "printed"), [("note", 1), ("warning", 3)])
def test_the_note_on_topics_is_printed_once_and_programs_get_each(bench, level, printed):
    with_functions(bench.edit("index.md", "srs-incomplete: off", f"srs-incomplete: {level}"), 3)
    text, findings = check(bench), json.loads(check(bench, "--format", "json"))["findings"]
    assert text.count("[srs-incomplete]") == printed
    each = [finding for finding in findings if finding["rule"] == "srs-incomplete"]
    assert sorted(finding["entry"] for finding in each) == ["SF-TEST-001", "SF-TEST-002", "SF-TEST-003"]
    assert each[0]["message"].partition("10.3.2: ")[2].partition(". ")[0] in text
