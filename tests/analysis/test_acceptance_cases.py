"""What the derived cases say, and which of them a change makes due again."""

import io

import openpyxl
import pytest
import yaml

from siltrace.exports.spreadsheets import as_workbook
from support import Plant, command
from support.trials import TRIALS, apply

TYPICAL, FUNCTION, SAT = "typicals/TYP-OVERFILL.md", "functions/SF-LEV-101.md", "tests/SAT-100.md"
SNIPPETS = {
    name: edits
    for file in ("logic.yaml", "procedures.yaml")
    for name, edits in yaml.safe_load((TRIALS / file).read_text(encoding="utf-8"))["snippets"].items()
}


def derived(folder, *edits):
    plant = Plant(folder, "terminal")
    apply(plant, ["derived", *edits], SNIPPETS)
    return plant


def cases_in(plant, function="SF-LEV-101"):
    cases = plant.results("SAT 100")["cases"]
    return {case["number"].removeprefix(f"{function}/"): case for case in cases if case["function"] == function}


def stating(keys):
    return [FUNCTION, "revision: A\n", f"revision: A\n{keys}\n"]


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    return derived(tmp_path_factory.mktemp("base"))


@pytest.fixture(scope="module")
def before(base):
    return cases_in(base)


def test_the_cases_of_a_1oo2_vote(before):
    assert " ".join(before) == "1.1 1.2 2.1 2.2 2.3 3.1 4.1 5.1 6.1 7.1 7.2 8.1 10.1 10.2 11.1 11.2"
    votes = [(case["tripped"], case["trips"]) for case in before.values() if case["kind"] == "vote"]
    assert votes == [([], False), (["LT-101A"], True), (["LT-101B"], True)]
    assert "15.2 m ± 50 mm, between 15.15 m and 15.25 m" in before["1.2"]["expected"]
    assert before["4.1"]["expected"] == "Within 60 s: XV-101 closes."


def test_fingerprints_that_users_have_stored_stay_the_same(before):
    """Not a result, but a promise: with another digest, every recorded case would be due again."""
    assert " ".join(case["fingerprint"] for case in before.values()) == (
        "gnjbfjxs qxnxdkms cpfgjhrg jtjjgpkr gsjxkmhf kcsmhrmm rcbmsmkq htgffnbh "
        "mhgfpfhn xpgfptqt krxbsrjd qnmpfjrj xfrphxjb jnxcjgqb phbbspmt gfsskjfj"
    )


CHANGES = {
    "the setpoint": ([stating("setpoint: 15.0 m")], "1.1 1.2"),
    "the tolerance": ([stating("tolerance: 40 mm")], "1.1 1.2"),
    "the same in other units": ([stating("setpoint: 15200 mm\ntolerance: 0.05 m\nresponse_time: 1 min")], ""),
    "the range": ([["sheets/bom.csv", "101 level,0 to 16 m", "101 level,0 to 20 m"]], "1.1 1.2"),
    "the delay": ([stating("trip_delay: 3 s")], "3.1 4.1"),
    "the response time": ([stating("response_time: 50 s")], "4.1"),
    "the vote": ([[TYPICAL, "voting: 1oo2", "voting: 2oo2"]], "2.1 2.2 2.3 10.1 10.2"),
    "the direction": ([stating("trip_on: low")], "1.1 1.2 2.1 2.2 2.3 10.1 10.2"),
    "an effect added": (["a pump"], "4.1 5.1 6.1 7.1 7.2"),
    "the reset": ([stating("reset: auto")], "7.1"),
    "the fault action": ([stating("on_detected_fault: trip")], "10.1 10.2"),
    "a bypass allowed": ([stating("bypass: {max_duration: 8 h}")], "8.1 8.2 8.3 8.4"),
    "an override": ([stating("start_override: {max_duration: 30 s, ends_when: The level is low}")], "9.1 9.2"),
    "energize to trip": ([stating("trip_mode: energize")], "11.1 11.2"),
    "figures and words": ([stating("proof_test_interval: 6 months"), ["sheets/bom.csv", "Tank 101", "T-101"]], ""),
    "another function": ([["functions/SF-LEV-102.md"]], ""),
}


@pytest.mark.parametrize(("edits", "due"), CHANGES.values(), ids=CHANGES)
def test_a_change_makes_due_just_the_cases_that_test_it(tmp_path, before, edits, due):
    known = {case["fingerprint"] for case in before.values()}
    after = cases_in(derived(tmp_path, *edits))
    assert len(after) > 10
    assert " ".join(label for label, case in after.items() if case["fingerprint"] not in known) == due


def test_no_tolerance_is_made_up(tmp_path):
    case = cases_in(derived(tmp_path, [TYPICAL, "tolerance: 50 mm\n", ""]))["1.1"]
    assert case["expected"].startswith("It trips at 15.2 m, for which no tolerance is specified.")


def test_diff_lists_the_cases_to_repeat(tmp_path):
    plant = derived(tmp_path).commit()
    plant.edit(*stating("trip_delay: 1 s"))
    assert plant.diff()["cases_due"] == {"SAT 100": ["SF-LEV-101/3.1", "SF-LEV-101/4.1"]}
    comment = command("diff", "HEAD", "--project", plant.folder).stdout.replace("\\", "")
    assert "Repeat 2 acceptance cases" in comment
    assert "for SF-LEV-101: 3.1 (trip delay); 4.1 (response time)" in comment


def test_cases_that_are_derived_for_the_first_time_are_not_due_again(tmp_path):
    plant = derived(tmp_path, [SAT, "cases: derived\n", ""]).commit()
    assert plant.edit(SAT, "\ntitle:", "\ncases: derived\ntitle:").diff()["cases_due"] == {}


def test_the_report_and_the_workbook_have_the_same_cases(base):
    assessment = base.load()
    rows = list(openpyxl.load_workbook(io.BytesIO(as_workbook(assessment, "")))["Acceptance cases"].values)
    cases = assessment.report()["sats"]["SAT 100"]["cases"]
    assert [(row[1], row[-1]) for row in rows[1:]] == [(case["number"], case["fingerprint"]) for case in cases]
    assert rows[4][-3:-1] == ("LT-101A", "yes")
