"""What is in doubt earns no credit: the cases that need a second function, or two figures side by side."""

from datetime import date

import pytest

from support.records import BYPASSES, TESTS, assessed, at, in_service, passed

YEAR = 8760
FIRST, SECOND = "SF-LEV-001", "SF-LEV-002"


def with_second_function(files, *edits):
    """The tank with a copy of its trip, which has its own FMEA and proof test. The edits are of that copy."""
    new_ids = [(FIRST, SECOND), ("FMEA 101.1", "FMEA 101.2"), ("PT-101", "PT-102"), ("sats: [SAT 101]\n", "")]
    copies = {f"second-{name}": files[name] for name in ("function.md", "fmea.md", "test.md")}
    for old, new in (*new_ids, *edits):
        assert any(old in text for text in copies.values()), old
        copies = {name: text.replace(old, new) for name, text in copies.items()}
    return files | copies


def valve_in_the_field(*edits):
    """Both functions close XV-101, which passes their tests after two years."""
    files = in_service("tank", {TESTS: [passed(2 * YEAR), passed(2 * YEAR, "PT-102")]})
    return assessed(with_second_function(files, *edits)).status().report()["models"]["XV-101"]


def test_a_shared_device_is_in_service_from_its_first_function_on():
    assert valve_in_the_field(("in_service: 2001", "in_service: 2002"))["hours"] == 2 * YEAR


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (("| 600 | D", "| 900 | D"), 600e-9 * 2 * YEAR),
        (("role: final,", "role: final, proof_test_coverage: 70%,"), 600e-9 * 0.7 * 2 * YEAR),
    ],
    ids=["the lower rate", "the lower coverage"],
)
def test_the_function_that_expects_the_fewest_failures_of_a_shared_device_holds(edit, expected):
    assert valve_in_the_field(edit)["expected_du_failures"] == pytest.approx(expected)


def test_a_bypass_of_a_function_and_a_foreign_tag_defeats_the_function():
    def pfd_as_operated(*bypasses):
        status = assessed(in_service("terminal", {BYPASSES: bypasses})).status(date(2002, 1, 1))
        return status.report()["functions"]["SF-LEV-101"]["pfd_as_operated"]

    # LT-102A is a radar of the next tank, and 87.6 h are 1% of the year.
    bypassed = pfd_as_operated(f"{at(0)},{at(87.6)},SF-LEV-101,LT-102A,Supervisor")
    assert bypassed == pytest.approx(pfd_as_operated() + 0.01, rel=1e-3)


@pytest.mark.parametrize("typical", ["TYP-OVERFILL", "TYP-OVERFILL-TEST"])
def test_a_typical_whose_id_is_used_twice_gives_no_verdict(typical):
    files = in_service("terminal")
    assert assessed(files).results("SF-LEV-101")["verdict"] == "pass"
    # In another spelling, so that the finding is about the copy and the first one looks sound.
    copy = files[f"typicals/{typical}.md"].replace(typical, typical.lower())
    doubled = assessed(files | {"typicals/without-review.md": copy})
    assert doubled.results("SF-LEV-101")["verdict"] == "unknown"


@pytest.mark.parametrize(("diagnostic", "unsupported"), [("Mirror contact", 0), ("A monitor that nobody declared", 1)])
def test_a_function_rests_on_the_unsupported_claims_of_one_that_its_lopa_credits(diagnostic, unsupported):
    credit = ("hazard.md", "devices: [LSH-102]}", f"devices: [LSH-102]}}\n          - {{function: {SECOND}}}")
    own_devices = [(f"{device}-101", f"{device}-201") for device in ("LSHH", "KR", "XV")]
    edits = [*own_devices, ("hazards: [HA-LEV-001]\n", ""), ("Mirror contact", diagnostic)]
    files = with_second_function(in_service("tank", edits=[credit]), *edits)
    assessment = assessed(files)
    assert assessment.results(FIRST)["unsupported_claims"] == unsupported
