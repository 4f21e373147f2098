"""No edit that moves a result or removes a finding is `clear`."""

import random
import re
from collections import Counter

import pytest

from siltrace.assessment import assess
from siltrace.reading.project import Reader
from siltrace.review.comparison import Comparison
from support import CASES, ROOT, TODAY, files_in
from support.damage import Memory, corrupted
from support.garbling import damaged, damages
from support.length import length

FOLDERS = {"every-key": CASES / "every-key" / "project", "example": ROOT / "project"}
NUMBER = re.compile(r"(?<![\w.+-])[0-9]+(?:\.[0-9]+)?")
EDITS = length(6, 40)


def texts(files):
    return {name: data for name, data in files.items() if name.endswith(".csv") or data.startswith(b"---")}


def other_numbers(chance, files):
    places = [(name, found) for name, data in sorted(texts(files).items()) for found in NUMBER.finditer(data.decode())]
    for name, found in chance.sample(places, min(EDITS, len(places))):
        number = f"{float(found[0]) * chance.choice([0.1, 0.5, 0.9, 2]):g}"
        yield (
            f"{name}: {found} to {number}",
            files | {name: (found.string[: found.start()] + number + found.string[found.end() :]).encode()},
        )


def garbled_values(chance, files):
    every_damage = list(damages(chance, texts(files)))
    for damage in chance.sample(every_damage, min(EDITS, len(every_damage))):
        yield str(damage), damaged(files, damage)


def corrupted_files(chance, files):
    for name in chance.choices(sorted(texts(files)), k=EDITS):
        text = corrupted(chance, files[name].decode())
        others = {other: data for other, data in files.items() if other != name}
        yield f"{name}: {text}", others if text is None else others | {name: text.encode()}


def figures(assessment):
    analysis = assessment.analysis
    found = [
        (v.verdict, v.sil_achieved, v.result(), v.limit_value, v.performance.spurious_trip_rate)
        for v in analysis.verifications.values()
    ]
    found += [(lopa.tolerable, lopa.mitigated, lopa.residual, lopa.need) for lopa in analysis.lopas()]
    found += [sequence.outcome for sequences in analysis.event_trees.values() for sequence in sequences]
    found += [(sums.rate, sums.availability) for sums in analysis.reliabilities.values()]
    return found + [coverage.effective for coverage in analysis.coverages.values()]


def findings(assessment):
    return Counter((finding.rule, finding.severity, finding.accepted) for finding in assessment.findings)


@pytest.mark.parametrize("edits", [other_numbers, garbled_values, corrupted_files])
@pytest.mark.parametrize("case", FOLDERS)
def test_an_edit_that_matters_is_never_clear(case, edits):
    # A suspect link would give nearly every edit away, and leave the comparison itself untested.
    files = {name: data for name, data in files_in(FOLDERS[case]).items() if name != "siltrace-reviews.txt"}
    reader = Reader()
    sound = assess(Memory(files), reader, TODAY)
    assert Comparison(sound, sound).headline == "clear"
    mattered = 0
    for edit, edited_files in edits(random.Random(61511), files):
        edited = assess(Memory(edited_files), reader, TODAY)
        for before, after in ((sound, edited), (edited, sound)):
            if figures(before) != figures(after) or findings(before) - findings(after):
                mattered += 1
                assert Comparison(before, after).headline != "clear", edit
    assert mattered >= EDITS / 4
