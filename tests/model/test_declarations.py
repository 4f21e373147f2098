"""Every kind, key and column says in one place all that a review needs of it."""

import typing
from dataclasses import replace

import pytest
from pydantic import Field

from siltrace.analysis.settings import SETTING_KEYS
from siltrace.analysis.subsystem import Subsystem
from siltrace.model.declaration import FROM_DEFAULTS, FROM_GROUP, OWN, Unit, column
from siltrace.model.duties import AS_KIND, DUTIES, RATES, SIGNING
from siltrace.model.fields import Duration, Link, Words
from siltrace.model.function import Function, VotingGroup
from siltrace.model.kind import KINDS
from siltrace.model.record import Record, key
from siltrace.model.trip_keys import VOTE_KEYS
from siltrace.model.weakens import JUDGED, NEUTRAL, Weakens, down, fewer, gone, higher, lower, more, new, replaced
from siltrace.reading.tables.catalogue import all_layouts


def records_below(base):
    for record in base.__subclasses__():
        if record.__module__.startswith("siltrace."):
            yield record
            yield from records_below(record)


ENTRIES = list(KINDS.values())
RECORDS = list(dict.fromkeys(records_below(Record)))
COLUMNS = [(name, declared) for layout in all_layouts().values() for name, declared in layout.columns.items()]


def holds_numbers(annotation):
    return annotation in (float, int) or any(map(holds_numbers, typing.get_args(annotation)))


def faults_of_declaration(declared):
    if not isinstance(declared.weakens, Weakens):
        yield "does not say how it weakens"
        return
    if declared.duty not in (*DUTIES, AS_KIND, SIGNING):
        yield "has a duty that is not on the checklist"
    if declared.weakens.is_neutral and (declared.unit is not Unit.TEXT or declared.duty in DUTIES):
        yield "is neutral, and yet a figure or with a duty"
    if declared.duty is SIGNING and not declared.weakens.is_neutral:
        yield "is a signature, and yet not neutral"


def faults_of_key(record, name):
    declared = record.declarations.get(name)
    if declared is None:
        yield "is not declared with key()"
        return
    yield from faults_of_declaration(declared)
    if holds_numbers(record.model_fields[name].annotation) and declared.unit is Unit.TEXT:
        yield "is a number whose type has no unit"
    if declared.links_to and declared.links_to not in KINDS:
        yield "links to no kind"
    if declared.inherits is FROM_GROUP and record is not VotingGroup:
        yield "has no group to inherit from"
    if declared.inherits is FROM_DEFAULTS and name not in Function.keys:
        yield "cannot stand under defaults"


def faults_of_record(record):
    names = record.model_fields.keys() - {"origin", "content"}
    return [f"{name} {fault}" for name in sorted(names) for fault in faults_of_key(record, name)]


def faults_of_column(name, declared):
    yield from faults_of_declaration(declared)
    if any(other.unit is not declared.unit for other_name, other in COLUMNS if other_name == name):
        yield "has another unit in another layout"
    if declared.counted and declared.weakens.is_neutral:
        yield "counts, and yet is neutral"
    if declared.counted and declared.since_format > 1:
        yield "would give a project of format 1 a new error"


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.__name__)
def test_every_key(record):
    assert faults_of_record(record) == []
    assert set(record.required) <= set(record.keys)


@pytest.mark.parametrize("layout", all_layouts().values(), ids=list(all_layouts()))
def test_every_column(layout):
    assert [
        (name, fault) for name, declared in layout.columns.items() for fault in faults_of_column(name, declared)
    ] == []
    assert {name for names in (*layout.needs, *layout.signs) for name in names} <= set(layout.columns)
    assert set(layout.spellings.values()) == set(layout.columns)


@pytest.mark.parametrize("entry", ENTRIES, ids=list(KINDS))
def test_every_kind(entry):
    about = entry.about
    assert about.duty in DUTIES
    assert about.row_duty in (*DUTIES, AS_KIND)
    assert set(about.depends_on) <= set(KINDS)
    assert set(about.tables) <= set(all_layouts())
    assert [
        other for other in ENTRIES if other.about.prefix == about.prefix or other.about.position == about.position
    ] == [entry]


def test_what_a_group_inherits_is_what_the_analysis_resolves():
    inherited = {name for name, declared in VotingGroup.declarations.items() if declared.inherits is FROM_GROUP}
    resolved = {*SETTING_KEYS, "second_shutoff", "prior_use"}
    assert inherited == (resolved & set(VotingGroup.keys)) | set(VOTE_KEYS)
    assert resolved - inherited <= set(Function.keys)
    assert resolved - set(SETTING_KEYS) <= set(Subsystem.__dataclass_fields__)


def test_a_key_that_leaves_something_unsaid_cannot_be_made():
    with pytest.raises(TypeError):
        key("A new key", JUDGED, AS_KIND)


def test_the_walk_finds_careless_keys():
    class Careless(Record):
        bare: Words = Field("", description="Without key()")
        figure: float = key("Without a unit", JUDGED, AS_KIND, OWN, 0.0)
        hidden: Duration = key("A figure called neutral", NEUTRAL, AS_KIND, OWN)
        link: Link = key("To no kind", JUDGED, AS_KIND, OWN, links_to="pump")
        orphan: Words = key("In no group", JUDGED, AS_KIND, FROM_GROUP, "")

    assert [fault.split()[0] for fault in faults_of_record(Careless)] == sorted(Careless.keys)


def test_the_walk_finds_careless_columns():
    sound = column("λ", Unit.RATE, JUDGED, RATES, counted=True)
    assert list(faults_of_column("rate", sound)) == []
    for slip in ({"unit": Unit.DURATION}, {"weakens": NEUTRAL}, {"since_format": 2}, {"duty": None}):
        assert list(faults_of_column("rate", replace(sound, **slip))), slip


WAYS = {
    "lower": (lower("W"), (2, 1), (1, 2)),
    "higher": (higher("W"), (1, 2), (2, None)),
    "higher or gone": (higher("W", or_gone=True), (2, None), (None, 2)),
    "lower or new": (lower("W", or_new=True), (None, 2), (2, None)),
    "new": (new("W"), (None, "a"), ("a", "b")),
    "gone": (gone("W"), ("a", None), ("a", "b")),
    "replaced": (replaced("W"), ("a", "b"), (None, "b")),
    "fewer": (fewer("W"), (["a"], None), (["a"], ["b"])),
    "more": (more("W"), (None, ["a"]), (["a"], None)),
    "down an order": (down("W", "a", "b"), ("a", "b"), ("b", "a")),
}


@pytest.mark.parametrize(("weakens", "weaker", "other"), WAYS.values(), ids=list(WAYS))
def test_a_way_to_weaken(weakens, weaker, other):
    assert (weakens.words_for(*weaker), weakens.words_for(*other)) == ("W", "")
