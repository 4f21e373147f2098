"""`export --to open-psa`, with SCRAM as the independent judge of each file."""

import random
import re
import subprocess
from xml.etree import ElementTree

import pytest
from pytest import approx

from siltrace.exports.open_psa_tree import as_open_psa, scram_command
from siltrace.reliability.exact import TimeModel
from siltrace.reliability.rates import Rates
from siltrace.reliability.structure import Device, Group, Voting
from support import FUNCTION, adding, files_in
from support.exchange import export
from support.length import length

YEAR = 8760.0


def notes_in(file):
    _, *lines = ElementTree.parse(file).findtext("label").strip().splitlines()
    return dict(line.strip().split(": ", 1) for line in lines)


def by_scram(file):
    """Runs the command that the file itself gives."""
    run = subprocess.run(notes_in(file)["Command"].split(), cwd=file.parent, capture_output=True, check=False)
    assert run.returncode == 0, run.stderr.decode()
    (average,) = re.findall(rb'PFD-avg="([^"]+)"', run.stdout)
    return float(average)


def assert_agreement(folder, *groups):
    model, file = TimeModel(groups), folder / "tree.xml"
    file.write_bytes(as_open_psa(model, "Function", {"Command": scram_command(model, file.name)}))
    assert by_scram(file) == approx(model.average, rel=0.02, abs=0)


def device(tag, *coverages):
    return Device(tag, Rates(1e-6, 0, 4e-6, 2e-6), *coverages)


def vote(m, tags, interval_h=YEAR, variant="", **keys):
    return Group(Voting(m, len(tags), variant), tuple((device(tag),) for tag in tags), interval_h, **keys)


def test_scram_repeats_every_low_demand_function_of_the_example(example):
    assert export(example, "open-psa", "trees").exit_code == 0
    verifications = example.load().analysis.verifications
    expected = {f"{function.id}.xml": found for function, found in verifications.items() if function.low_demand}
    assert len(expected) >= 3
    assert set(files_in(example.root / "trees")) == set(expected)
    for name, found in expected.items():
        file, exact = example.root / "trees" / name, found.performance.pfd_avg_by("exact")
        assert by_scram(file) == approx(exact, rel=0.02)
        assert float(notes_in(file)["Exact PFDavg by siltrace"]) == approx(exact, rel=1e-5)
        assert not {"Evidence", "Doubts", "Open errors"} & set(notes_in(file))


CASES = {
    "repair outweighs the tests": [vote(1, "A", 24.0, mttr_h=72, mrt_h=72)],
    "partial tests out of step with the proof test": [
        Group(Voting(), ((device("A", 1, 0.9),),), YEAR, partial_test_interval_h=5000)
    ],
    "imperfect coverage": [Group(Voting(), ((device("A", 0.7),),), YEAR, mission_time_h=4.5 * YEAR)],
    "staggered without a mission time": [vote(1, "AB", staggered=True)],
    "staggered from new": [vote(1, "AB", staggered=True, mission_time_h=YEAR)],
    "common cause of a staggered 1oo3": [vote(1, "ABC", staggered=True, beta=0.1)],
    "common cause of a staggered 2oo3": [vote(2, "ABC", staggered=True, beta=0.1)],
    "common cause of a staggered 3oo4": [vote(3, "ABCD", staggered=True, beta=0.1, mission_time_h=2 * YEAR)],
    "1oo2D": [vote(1, "AB", variant="D", mttr_h=72, mrt_h=8, beta=0.01, beta_d=0.005)],
    "1oo2D with its own K": [vote(1, "AB", variant="D", mttr_h=72, switch_over=0.5)],
    "all tested on a failure": [vote(2, "ABC", staggered=True, beta=0.1, test_all_on_failure=True)],
    "time under test": [vote(1, "AB", test_downtime_h=4), vote(1, "CD", test_downtime_h=4)],
    "a fixed probability": [vote(1, "AB", beta=0.1, fixed_pfd=2e-3)],
    "a fixed probability in each channel": [
        Group(Voting(1, 2), (vote(1, "A", fixed_pfd=0.1), vote(1, "B", fixed_pfd=0.05)), YEAR)
    ],
    "mission times that differ": [
        Group(Voting(), ((device(tag, 0.5),),), YEAR, mission_time_h=years * YEAR)
        for tag, years in (("A", 2.5), ("B", 5))
    ],
    "a common cause with two intervals": [
        Group(
            Voting(1, 2),
            tuple(Group(Voting(2, 2), (vote(1, pair[0], YEAR / 4), (device(pair[1]),)), YEAR) for pair in ("AB", "CD")),
            YEAR,
            beta=0.1,
        )
    ],
    "a vendor's figure with a poor test": [
        Group(Voting(), ((Device("A", Rates(), 0.6, 0, 2e-3, None, YEAR),),), YEAR, mission_time_h=5 * YEAR)
    ],
    "a device in two subsystems": [vote(1, "AB"), vote(2, "ABC")],
    "a device with two votes": [vote(2, "AAB")],
    "no cut set as short as the limit on order": [vote(1, "ABCDEFGH")],
    "no dangerous failures": [Group(Voting(), ((Device("A", Rates(su=1e-6)),),), YEAR)],
    "tags that collide once cleaned": [vote(1, ["+300-B301.1", "+300-B301-1", "+300-b301.1"])],
    "names that XML forbids": [vote(2, ["a--b", "<&\"'>\x0b\ufffe", "阀", "1", "Function"], name="]]> -->", beta=0.1)],
}


@pytest.mark.parametrize("name", CASES)
def test_scram_repeats(name, tmp_path):
    assert_agreement(tmp_path, *CASES[name])


def random_group(draw, pool, mission_time_h, *, may_nest=True):
    n = draw.randint(1, 4)
    voting = Voting(draw.randint(1, n), n)
    if voting == Voting(1, 2) and draw.random() < 0.5:
        voting = Voting(1, 2, "D")
    channels = []
    for _ in range(n):
        if may_nest and not voting.variant and draw.random() < 0.2:
            channels.append(random_group(draw, pool, mission_time_h, may_nest=False))
        else:
            channels.append(tuple(pool.pop() for _ in range(draw.randint(1, 2))))
    beta = draw.choice([0, 0.02, 0.1])
    return Group(
        voting,
        tuple(channels),
        draw.choice([0.5, 1, 2]) * YEAR,
        mttr_h=draw.choice([0, 8, 72]),
        mrt_h=draw.choice([0, 8, 72]),
        beta=beta,
        beta_d=beta / 2,
        mission_time_h=mission_time_h,
        partial_test_interval_h=draw.choice([None, YEAR / 4]),
        staggered=draw.random() < 0.4,
        test_all_on_failure=draw.random() < 0.3,
        switch_over=draw.choice([0.9, 0.98]),
        test_downtime_h=draw.choice([0, 0, 0, 0.5]),
    )


@pytest.mark.parametrize("seed", range(length(6, 30)))
def test_scram_repeats_a_random_function(seed, tmp_path):
    draw = random.Random(seed)
    mission_time_h = draw.choice([None, 3 * YEAR, 4.5 * YEAR])
    pool = []
    for number in range(64):
        rates = Rates(*(10 ** draw.uniform(-7.5, -5.5) for _ in range(4)))
        coverage = draw.choice([1, 0.95, 0.7]) if mission_time_h else 1
        pool.append(Device(f"+300-B{number}.1", rates, coverage, draw.choice([0, 0.6])))
    shared = pool[-1]
    pool.insert(-draw.randint(2, 8), shared)
    assert_agreement(tmp_path, *(random_group(draw, pool, mission_time_h) for _ in range(draw.randint(1, 2))))


def test_the_file_keeps_users_text_and_owns_up_to_missing_evidence(plant):
    run = export(plant.edit(FUNCTION, "Overpressure protection", "Over --> <pressure> & more"), "open-psa", "trees")
    file = plant.root / "trees/SF-PRES-001.xml"
    assert "Over --> <pressure> & more" in ElementTree.parse(file).findtext("label")
    assert "without evidence" in notes_in(file)["Evidence"]
    assert "without evidence" in run.stdout
    assert by_scram(file) == approx(float(notes_in(file)["Exact PFDavg by siltrace"]), rel=0.02)


def test_a_wait_for_staggered_tests_is_said_in_the_file(tank):
    keys = "voting: 2oo3, beta: 10%, staggered: true, channels: [LSHH-101, KR-101, XV-101]"
    export(tank, "open-psa", "together")
    export(tank.edit("function.md", "channels: [LSHH-101]", keys), "open-psa", "staggered")
    file = tank.root / "staggered/SF-LEV-001.xml"
    assert "Staggered tests" in notes_in(file)
    assert "Staggered tests" not in notes_in(tank.root / "together" / file.name)
    assert by_scram(file) == approx(float(notes_in(file)["Exact PFDavg by siltrace"]), rel=0.02)


def test_a_project_with_errors_says_so_in_the_file(plant):
    assert export(plant.edit(*adding(FUNCTION, "target_pfd: 1e-6")), "open-psa", "trees").exit_code == 1
    assert "not fit to issue" in notes_in(plant.root / "trees/SF-PRES-001.xml")["Open errors"]


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        pytest.param(adding("function.md", "demand_mode: high"), "judged by PFH", id="high demand"),
        pytest.param(adding("function.md", "demand_mode: often"), "demand mode", id="unreadable demand mode"),
        pytest.param(("function.md", "[XV-101]", "[XV-999]"), "no PFDavg", id="no result"),
    ],
)
def test_nothing_to_write_is_refused_with_the_reason(tank, edit, reason):
    run = export(tank.edit(*edit), "open-psa", "trees")
    assert run.exit_code == 2
    assert re.search(f"SF-LEV-001 is left out: .*{reason}", run.stderr)
    assert "nothing was written" in run.stderr
    assert not (tank.root / "trees").exists()


def test_a_function_that_is_left_out_is_named_and_so_is_its_old_file(example):
    export(example, "open-psa", "trees")
    file = example.load().project.find("SF-LEV-001").file
    example.write(file, re.sub(r"\ndemand_mode:.*", "", example.read(file))).edit(*adding(file, "demand_mode: high"))
    run = export(example, "open-psa", "trees")
    assert "SF-LEV-001 is left out" in run.stderr
    assert "SF-LEV-001.xml is not from this export" in run.stderr
    assert "SF-PRES-001" not in run.stderr


def test_the_output_is_a_folder(tank):
    run = export(tank, "open-psa", "tree.xml")
    assert run.exit_code == 2
    assert "must name a folder" in run.stderr
