"""Process quantities. The factors are those of NIST SP 811, appendix B."""

import subprocess
import sys

import pytest

from siltrace.model import units
from siltrace.model.findings import BadInput
from siltrace.model.measures import measures_in, parse, parse_range
from support import CASES


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1 psig", "kPag", 6.894757),
        ("0 barg", "bara", 1.01325),
        ("14.69595 psia", "mbar (g)", 0.0),
        ("1 inH2O", "Pa", 249.0889),
        ("1 kg/cm²", "kPa", 98.0665),
        ("-40 °F", "°C", -40.0),
        ("1 bbl/h", "m³/h", 0.1589873),
        ("1 Nm³/min", "Nm3/h", 60.0),
        ("2 min", "s", 120.0),
        ("15,2 m", "mm", 15200.0),
    ],
)
def test_conversion(text, unit, value):
    assert parse(text).in_unit_of(parse(f"1 {unit}")) == pytest.approx(value, rel=1e-5, abs=1e-3)


def test_pint_knows_every_listed_unit():
    firsts = {}
    for unit in units._known().values():
        assert units.as_difference(1.0, unit, firsts.setdefault(unit.dimension, unit)) > 0


@pytest.mark.parametrize(
    ("one", "other"),
    [("5 bar", "5 barg"), ("5 gpm", "5 m3/h"), ("5 Nm3/h", "5 m3/h"), ("5 mPa", "5 MPa"), ("5 %LEL", "5 %")],
)
def test_nothing_is_guessed(one, other):
    assert parse(one).compare(parse(other)) is None


def test_an_unknown_unit_is_equal_to_itself():
    assert parse("5 gpm").compare(parse("6 gpm")) == -1


def test_a_difference_has_no_zero_point():
    assert parse("1 °C").in_unit_of(parse("1 °F"), as_difference=True) == pytest.approx(1.8)
    assert parse("1 bar").in_unit_of(parse("1 bara"), as_difference=True) == 1


@pytest.mark.parametrize(
    ("copy", "original", "agrees"),
    [
        ("285 psig", "19.65 barg", True),
        ("286 psig", "19.65 barg", False),
        ("15 m", "15.2 m", False),
        ("15400 mm", "15 m", False),
    ],
)
def test_copies(copy, original, agrees):
    assert parse(copy).agrees_with(parse(original)) is agrees


@pytest.mark.parametrize("text", ["High", "85", "1,500 kg", "80 to 90 barg", "80-90 barg", "1e99 m"])
def test_what_is_no_quantity(text):
    with pytest.raises(BadInput):
        parse(text)


@pytest.mark.parametrize(("text", "ends"), [("0-16 m", (0, 16)), ("-10 to -2 bar g", (-10, -2)), ("1 m … 3 m", (1, 3))])
def test_ranges(text, ends):
    assert (parse_range(text).low.value, parse_range(text).high.value) == ends


@pytest.mark.parametrize("text", ["16 to 0 m", "0 to 16", "0 bar to 16 m", "16 m"])
def test_what_is_no_range(text):
    with pytest.raises(BadInput):
        parse_range(text)


def test_quantities_in_text():
    text = "LT-101 A trips at 15.2 m, within 60 s (1 min). Step 3 in the list: **90% of span**, or -5 °C."
    assert [found.text for found in measures_in(text)] == ["15.2 m", "60 s", "1 min", "90% of span", "-5 °C"]


def test_a_project_with_one_spelling_of_each_unit_does_not_load_pint():
    script = (
        "import sys, siltrace; from siltrace.model.measures import parse\n"
        "assert siltrace.load(sys.argv[1]).ok and 'pint' not in sys.modules\n"
        "parse('1 m').compare(parse('1 ft')); assert 'pint' in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, CASES / "every-key" / "project"], check=True)
