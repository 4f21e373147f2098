"""Deleting or garbling one value never improves a result or a verdict without a finding.

A seeded sample is tried.
"""

import random
from collections import Counter
from typing import get_args

import pytest

from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.assessment import assess
from siltrace.model.documents import Data
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.kind import KINDS
from siltrace.model.record import Record
from siltrace.model.register import Register
from siltrace.model.typical import SERVED, Typical
from siltrace.reading.project import Reader
from siltrace.reading.registers.sif_list_layout import SIF_LIST
from siltrace.reading.tables.catalogue import all_layouts
from support import CASES, TODAY, files_in
from support.damage import Memory
from support.garbling import damaged, damages
from support.length import sample

CLEAN = files_in(CASES / "every-key" / "project")
VERDICTS = {"fail": 0, "unknown": 1, "pass": 2}
ROUNDING = 1e-9

# A clean project has no finding to lose, so the same is tried on one that has.
MISTAKES = (
    ("index.md", "  Comparison: continuous\n", "  Watchdog: continuous\n"),
    ("level.md", "outside: {XV-109: It only drains the line}\n", ""),
    ("level.md", "number: C-1234", "number: TBD"),
    ("level.md", ", reference: Report 7", ""),
    ("door.md", "second_shutoff: QB-202\n", ""),
    ("door.md", ", second_shutoff: QB-202", ""),
    ("hazard.md", "independent_of_bpcs: true, ", ""),
    ("hazard.md", "type: relief, credits: 2", "type: procedure, credits: 2"),
    ("sheet-101.md", "| SY-101 | Solenoid | A | 3 |", "| SY-101 | Solenoid | A | |"),
    ("test-201.csv", "95%", ""),
    ("fmea-level.md", "It is slow", ""),
)

# Without one of these the project is one that could have been written so. Only deletion is excused.
MAY_BE_DELETED = {
    "target_pfd": "The SIL's band is the limit.",
    "target_pfh": "The SIL's band is the limit.",
    "mrt": "It is the MTTR.",
    "mttr": "The SRS entry's default holds.",
    "mission_time": "The SRS entry's default holds.",
    "method": "The project's method holds.",
    "subsystems.mttr": "The function's holds.",
    "subsystems.mrt": "The function's holds.",
    "subsystems.proof_test_interval": "The function's holds.",
    "subsystems.mission_time": "The function's holds.",
    "subsystems.fixed_pfd": "A group need not have one.",
    "subsystems.prior_use.model": "A record that one function gives is of its own devices.",
    "subsystems.beta_d": "It is half of beta.",
    "subsystems.design.lambda_dd": "A design need not assume detected failures.",
    "test_downtime": "The function is tested while the plant stands still.",
    "subsystems.switch_over": "K is 98%.",
    "min_confidence": "No confidence is required.",
    "MTTR": "The reliability FMEA's own holds.",
    "Coverage": "A step reveals the whole of its mode; a device with a data row still needs another figure.",
    "Proof test coverage": "The step's or the group's figure holds.",
}
# Deleting one of these withdraws a credit, which then needs no evidence. No result may improve by that.
CREDITS = ("subsystems.route", "on_detected_fault", "C(D)")


def with_mistakes():
    files = dict(CLEAN)
    for name, old, new in MISTAKES:
        assert old.encode() in files[name], old
        files[name] = files[name].replace(old.encode(), new.encode())
    return files


def merits(assessment):
    """Every result by its name, signed so that more is better."""
    analysis, found = assessment.analysis, {}

    def add(owner, sign, **values):
        found.update({(owner, name): None if value is None else sign * value for name, value in values.items()})

    for function, verified in analysis.verifications.items():
        performance = verified.performance
        add(function.file, -1, pfd_avg=performance.pfd_avg, pfh=performance.pfh, required_sil=verified.required_sil)
        add(function.file, -1, unsupported_claims=len(unsupported_claims(analysis, function)))
        add(function.file, 1, verdict=VERDICTS[verified.verdict], limit=verified.limit_value)
        add(function.file, 1, sil=verified.sil_achieved, by_architecture=verified.sil_by_architecture)
        add(function.file, 1, by_capability=verified.sil_by_systematic_capability)
    for hazard, scenarios in analysis.scenarios.items():
        for number, lopa in enumerate(scenarios):
            add(f"{hazard.file} scenario {number}", 1, required_pfd=lopa.need.pfd, required_pfh=lopa.need.pfh)
            add(f"{hazard.file} scenario {number}", -1, mitigated=lopa.mitigated)
        for number, sequence in enumerate(analysis.event_trees[hazard]):
            add(f"{hazard.file} event tree {number}", -1, outcome=sequence.outcome)
    for fmea, sums in analysis.reliabilities.items():
        add(fmea.file, -1, rate=sums.rate)
        add(fmea.file, 1, availability=sums.availability)
    return found


def open_findings(assessment):
    failing = (finding for finding in assessment.findings if finding.fails(strict=True))
    # One finding may stand for several devices, with a line to paste for each.
    return Counter(
        (found.rule, found.entry, found.subject, line) for found in failing for line in found.paste.split("\n")
    )


def may_end_a_claim(damage):
    """A safe state is free text: with X-109 for XV-109 it names no valve, and X-109 could be a vessel."""
    if damage.name == "safe_state" and damage.part == "value":
        return True
    return damage.is_deletion and damage.name in CREDITS


def silent_gains(before, after, *, claims_may_end=False):
    """What got better, if no new error or warning came with it."""
    old_findings, new_findings = open_findings(before), open_findings(after)
    if new_findings - old_findings:
        return []
    gone = [found for found in old_findings - new_findings if not (claims_may_end and found[0] == "unsupported-claim")]
    gains = [f"{finding} is gone" for finding in gone]
    old, new = merits(before), merits(after)
    for name in sorted(old.keys() & new.keys()):
        if claims_may_end and name[1] == "unsupported_claims":
            continue
        if None not in (old[name], new[name]) and new[name] - old[name] > ROUNDING * abs(old[name]):
            gains.append(f"{name} goes from {abs(old[name]):.4g} to {abs(new[name]):.4g}")
    return gains


def test_the_case_is_clean():
    assert not assess(Memory(CLEAN), today=TODAY).fails(strict=True)


def kinds_of_record(annotation, found):
    if isinstance(annotation, type) and issubclass(annotation, Record) and annotation not in found:
        found.add(annotation)
        for info in annotation.model_fields.values():
            kinds_of_record(info.annotation, found)
    for argument in get_args(annotation):
        kinds_of_record(argument, found)
    return found


def key_name(kind, key):
    """The keys that every entry has are one and the same in each kind, and so are those that a typical lends."""
    if issubclass(kind, TableEntry) and key in ("encoding", "header_row", "last_row", "values", "skip_rows"):
        kind = TableEntry
    if kind is Register and key in ("table", "columns"):
        kind = Data  # a register in this case would report each garbling, and so hide those that nothing else does
    if kind is Typical:
        kind = next((served for served in SERVED.values() if key in served.keys), kind)
    return f"{'Entry' if issubclass(kind, Entry) and key in Entry.keys else kind.__name__}.{key}"


def test_the_case_uses_every_key():
    entries = assess(Memory(CLEAN), today=TODAY).project.entries.values()
    kinds = set().union(*(kinds_of_record(kind, set()) for kind in KINDS.values()))
    records = [record for entry in entries for record in entry.records()]
    used = {key_name(type(record), key) for record in records for key in record.origin.typed}
    assert {key_name(kind, key) for kind in kinds for key in kind.keys} - used == set()


def test_the_case_uses_every_column():
    entries = assess(Memory(CLEAN), today=TODAY).project.entries.values()
    rows = [row for entry in entries for table in entry.content.tables for row in table.rows]
    used = {(row.table.layout, column) for row in rows for column in row.table.columns if row.text(column)}
    # A SIF list is only imported, and a form is not typed: `operation/test_forms.py` damages one.
    # `rules/test_registers.py` garbles each cell of a register.
    typed = {name: layout for name, layout in all_layouts().items() if name not in (SIF_LIST.name, "form", "register")}
    columns = {(name, column) for name, layout in typed.items() for column in layout.labels}
    assert columns - used == set()


@pytest.mark.parametrize("files", [CLEAN, with_mistakes()], ids=["clean", "with mistakes"])
def test_no_damage_gains_without_a_finding(files):
    chance, reader = random.Random(1), Reader()
    before = assess(Memory(files), reader, TODAY)
    tried = sample(chance, list(damages(chance, files)), 20, 150)
    silent = []
    for damage in tried:
        after = assess(Memory(damaged(files, damage)), reader, TODAY)
        gains = silent_gains(before, after, claims_may_end=may_end_a_claim(damage))
        if gains and not (damage.is_deletion and damage.name in MAY_BE_DELETED):
            silent.append(f"{damage}: {'; '.join(gains)}")
    assert not silent, "\n".join(silent)
