"""A header that is not recognised gains nothing in silence, and neither does following the advice about it.

Each run takes a seeded sample.
"""

import random
from itertools import combinations

import pytest

from siltrace.reading.project import Reader
from support.length import sample
from support.renaming import Outcome, headers_of, renamed, tank_with_every_table, with_paste

_MOST_ROUNDS = 3


@pytest.fixture
def tank(tmp_path):
    return tank_with_every_table(tmp_path)


def test_a_renamed_header_gains_nothing_in_silence(tank):
    reader = Reader()
    before, silent = Outcome(tank, reader), {}
    assert before.alerts
    assert not before.status.errors
    for header in sample(random.Random(22), headers_of(tank), 5, 15):
        text = tank.read(header.file)
        after = Outcome(tank.write(header.file, renamed(text, [header])), reader)
        tank.write(header.file, text)
        if after.gains(before) and not after.new_findings(before):
            silent[header] = after.gains(before)[:3]
        elif header.file == "log.md" and after.lost_alerts(before) and not after.status.errors:
            silent[header] = "status does not say that an alert could be hidden"
    assert silent == {}


def _followed(tank, file, before, reader):
    """The outcome once there is nothing more to paste; None if the advice ends in a question."""
    for _ in range(_MOST_ROUNDS):
        after = Outcome(tank, reader)
        advice = [found for found in after.new_findings(before) if found.paste.startswith(("columns", "<!--"))]
        if not advice:
            return after
        if "TBD" in advice[0].paste:
            return None
        tank.write(file, with_paste(tank.read(file), advice[0]))
    raise AssertionError(f"The advice does not end: {advice[0].message}")


def test_the_lines_to_paste_end_in_the_same_result_or_a_question(tank):
    reader, headers = Reader(), headers_of(tank)
    before, misled = Outcome(tank, reader), {}
    pairs = [pair for pair in combinations(headers, 2) if pair[0][:2] == pair[1][:2]]
    choices = [(header,) for header in headers] + random.Random(22).sample(pairs, 120)
    for chosen in sample(random.Random(22), choices, 4, 12):
        file, text = chosen[0].file, tank.read(chosen[0].file)
        tank.write(file, renamed(text, chosen))
        after = _followed(tank, file, before, reader)
        if after and tank.read(file) != renamed(text, chosen) and (after.gains(before) or after.new_findings(before)):
            misled[chosen] = tank.read(file)[:300]
        tank.write(file, text)
    assert misled == {}
