"""`siltrace selftest` passes on the package as it is, and fails on one that was changed."""

import inspect
import math
from datetime import date

import pytest
from click.testing import CliRunner

from siltrace import __version__
from siltrace.cli import main
from siltrace.reliability import iec61508, isa, lopa, spurious, srs
from siltrace.selftest import mistakes
from siltrace.selftest.trial import as_printed


@pytest.fixture
def selftest(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, ["selftest", *arguments], catch_exceptions=False)


def report_in(folder):
    return (folder / f"siltrace-selftest-{date.today()}.txt").read_text(encoding="utf-8")


def test_it_passes_and_writes_a_dated_report_with_the_versions(selftest, tmp_path):
    result = selftest()
    assert result.exit_code == 0, result.output
    report = report_in(tmp_path)
    for words in (f"\n{date.today()} ", f"siltrace: {__version__}", "Python: 3.", "15 of 15", "no qualification"):
        assert words in report
    assert "MISSED" not in report


@pytest.mark.parametrize(
    ("function", "right", "wrong", "missed"),
    [
        pytest.param(iec61508._down_time_h, "leg.interval_h / j", "leg.interval_h / (j + 1)", "table B.2", id="tCE"),
        pytest.param(iec61508._pfd_common, "interval_h / 2", "interval_h / 3", "table B.3", id="common cause"),
        pytest.param(iec61508._pfh_series, "count * leg.rates.du", "leg.rates.du", "table B.13", id="PFH of 2oo2"),
        pytest.param(isa._terms, "hidden**2 / 3", "hidden**2 / 4", "method isa", id="1oo2 by isa"),
        pytest.param(srs.pfd_avg, "hidden**2 / 3", "hidden**2 / 4", "method srs", id="1oo2 by srs"),
        pytest.param(spurious._coincident_rate, "m * sums[m]", "sums[m]", "Spurious trip rate", id="spurious trips"),
        pytest.param(lopa.required_pfd, "tolerable /", "2 * tolerable /", "the LOPA allows", id="LOPA"),
        pytest.param(isa._terms, "rates.du * interval_h", "1 / 0", "ZeroDivisionError", id="an equation that crashes"),
    ],
)
def test_it_fails_when_an_equation_is_changed(selftest, tmp_path, monkeypatch, function, right, wrong, missed):
    source, changed = inspect.getsource(function), {}
    assert right in source
    exec(source.replace(right, wrong), dict(function.__globals__), changed)
    monkeypatch.setattr(function, "__code__", changed[function.__name__].__code__)
    result = selftest()
    assert result.exit_code == 1
    assert missed in result.output
    assert "FAILED" in report_in(tmp_path)


@pytest.mark.parametrize(
    ("rules", "missed"),
    [
        pytest.param([], "0 of 15", id="the rules find nothing"),
        pytest.param(["invalid-value"], "1 of 15", id="one rule finds everything"),
        pytest.param([mistake.rule for mistake in mistakes.MISTAKES], "No mistake is planted", id="all always fire"),
    ],
)
def test_it_fails_when_the_rules_are_broken(selftest, monkeypatch, rules, missed):
    monkeypatch.setattr(mistakes, "_rules_that_fail", lambda _: rules)
    result = selftest()
    assert (result.exit_code, missed in result.output) == (1, True)


@pytest.mark.parametrize(
    ("printed", "value", "is_met"),
    [
        pytest.param("5.7E-04", 5.749e-4, True, id="rounds to it"),
        pytest.param("5.7E-04", 5.751e-4, False, id="rounds above it"),
        pytest.param("1.62E-04", 1.614e-4, False, id="rounds below it"),
        pytest.param("0.72", math.nan, False, id="no number"),
        pytest.param(">1E-01", 0.11, True, id="above a bound"),
        pytest.param(">1E-01", 0.09, False, id="below a bound"),
    ],
)
def test_printed_precision(printed, value, is_met):
    assert as_printed("", "", printed, lambda: value).outcome().is_met is is_met


def test_it_replaces_only_its_own_report(selftest, tmp_path):
    (tmp_path / "notes.txt").write_text("My notes")
    assert "no report of a self-test" in selftest("--output", "notes.txt").output
    assert (tmp_path / "notes.txt").read_text() == "My notes"
    assert "must end in .txt" in selftest("--output", "report.pdf").output
    (tmp_path / "old.txt").write_text("siltrace self-test\n2020-01-01")
    assert selftest("--output", "old.txt").exit_code == 0
    assert "2020-01-01" not in (tmp_path / "old.txt").read_text(encoding="utf-8")
