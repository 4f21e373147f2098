"""An edit changes the bytes that it must, and no other."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siltrace.editing.keys import Named, with_value, without
from siltrace.editing.text import Edit, edited
from siltrace.model.findings import BadInput
from siltrace.reading.formats.front_matter import Composer

VOTE = ("subsystems", Named("Sensors"), "voting")
CASES = {
    "a value": ("a:   1  # why\nb: 2", ["a"], "3", "a:   3  # why\nb: 2"),
    "its quotes": ("a: 'x'\nb: \"y\"", ["a"], "it's", "a: 'it''s'\nb: \"y\""),
    "text that needs quotes": ("a: x", ["a"], "Tank #1: high", 'a: "Tank #1: high"'),
    "an empty value": ("a:  # why\nb: 2", ["a"], "1", "a: 1  # why\nb: 2"),
    "a text of several lines": ("a: |\n  x\n  y\n\n# b\nb: 2", ["a"], "z", "a: z\n\n# b\nb: 2"),
    "a key in another spelling": ("Trip-Mode: x", ["trip_mode"], "y", "Trip-Mode: y"),
    "a new key": ("a:\n  - x # why\n# end", ["b"], "1", "a:\n  - x # why\nb: 1\n# end"),
    "a new key after a long text": ("a: >\n  x\n", ["b"], "1", "a: >\n  x\nb: 1\n"),
    "a new inner key": ("a:\n    x: 1\nb: 2", ["a", "y"], "2", "a:\n    x: 1\n    y: 2\nb: 2"),
    "in flow style": ("a: { x: 1 }", ["a", "y"], "1,5", 'a: { x: 1, y: "1,5" }'),
    "in empty braces": ("a: {}", ["a", "y"], "1", "a: {y: 1}"),
    "by name": (
        "subsystems:\n- {name: Valves, voting: 1oo1}\n- name: sensors\n  voting: 1oo1",
        *(VOTE, "1oo2"),
        "subsystems:\n- {name: Valves, voting: 1oo1}\n- name: sensors\n  voting: 1oo2",
    ),
    "a new key of an item": (
        "subsystems:\n  - name: Sensors\n  - name: Valves",
        *(VOTE, "1oo2"),
        "subsystems:\n  - name: Sensors\n    voting: 1oo2\n  - name: Valves",
    ),
    "a new item": (
        "subsystems:\n  - name: Valves\nb: 2",
        *(VOTE, "1oo2"),
        "subsystems:\n  - name: Valves\n  - name: Sensors\n    voting: 1oo2\nb: 2",
    ),
    "a new list": ("a: 1", VOTE, "1oo2", "a: 1\nsubsystems: [{name: Sensors, voting: 1oo2}]"),
    "a longer list": ("a:\n- x # one\n- y", ["a"], ["x", "z", "w"], "a:\n- x # one\n- z\n- w"),
    "a shorter list": ("a: [x,  y, z] # why", ["a"], ["x", "w"], "a: [x,  w] # why"),
    "text for a block": ("a:\n- x\n- y\nb: 2", ["a"], "z", "a: z\nb: 2"),
    "removing a line": ("a:\n  x: 1\n  y: 2", ["a", "x"], None, "a:\n  y: 2"),
    "removing keeps the comment": ("a:\n  x: 1 # why\n  y: 2", ["a", "x"], None, "a:\n  # why\n  y: 2"),
    "removing in flow style": ("a: {x: 1, y: 2}", ["a", "x"], None, "a: {y: 2}"),
    "removing after a dash": ("a:\n- x: 1\n  y: 2", ["a", 0, "x"], None, "a:\n- y: 2"),
    "removing the only one": ("a:\n  x: 1\nb: 2", ["a", "x"], None, "a: {}\nb: 2"),
}


def entry(keys):
    return f"\n---\n# Größe\u00a0\u00ad1\n{keys}\n---\na: 1  \n"


@pytest.mark.parametrize(("before", "path", "value", "after"), CASES.values(), ids=CASES)
def test_keys_in_every_encoding_and_with_every_line_end(before, path, value, after):
    for mark, encoding in (("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-be"), ("", "cp1252")):
        for line_end in ("\n", "\r\n", "\r"):
            old, new = ((mark + entry(keys)).replace("\n", line_end).encode(encoding) for keys in (before, after))
            assert (without(old, path) if value is None else with_value(old, path, value)) == new


def test_positions_count_in_the_text_as_it_is_read():
    data = "\ufeffa\u200bb\r\nc\nd".encode()
    assert edited(data, [Edit(3, 4, "x\ny"), Edit(1, 2, "1\n2")]) == "\ufeffa\u200b1\r\n2\r\nx\ny\nd".encode()
    with pytest.raises(ValueError, match="overlap"):
        edited(data, [Edit(0, 2, ""), Edit(1, 3, "")])


@pytest.mark.parametrize(
    ("keys", "path", "value", "words"),
    [
        ("a: &same 1\nb: *same", ["a"], "2", "something else"),
        ("a: &same 1\nb: *same", ["b"], "2", "something else"),
        ("a: &same {x: 1}\nb: {<<: *same}", ["b", "x"], "2", "<<"),
        ("a: 1\na: 2", ["a"], "3", "twice"),
        ("a: none", ["a", "x"], "3", "usual way"),
        ("a: [x, # why\n  y]", ["a"], ["x"], "comment"),
        ("a: 1", ["a"], "λ", "encoding has no"),
    ],
)
def test_what_cannot_be_changed_alone_is_refused(keys, path, value, words):
    with pytest.raises(BadInput, match=words):
        with_value(entry(keys).encode("cp1252"), path, value)


def test_text_that_would_change_the_encoding_is_refused():
    with pytest.raises(BadInput, match="read back"):
        edited("ö".encode("cp1252"), [Edit(0, 1, "Ã¶")])


@given(
    st.text("a1 -?:,[]{}#&*!|>'\"%@`~\\\n\tü", max_size=6), st.sampled_from(["a: {x: 1}", "a:\n  x: '1'", "a:\n  y: 1"])
)
def test_any_text_is_read_back(text, keys):
    lines = with_value(f"---\n{keys}\n---\n".encode(), ["a", "x"], text).decode().split("\n")
    assert Composer(lines[1:-2], "", 1).compose()["a"]["x"] == text
