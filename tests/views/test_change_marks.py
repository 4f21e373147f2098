"""Change bars and the list of changes, on blocks that are made by hand."""

from types import SimpleNamespace

import pytest

from siltrace.views import document as doc
from siltrace.views.issued import changes_pairs
from siltrace.views.issued.changes_marks import Marking
from support.changes import barred

TITLE = doc.Heading("SF-1 High level", "sf-1", 1)
CAUSES = ("Function", "Row", "Input", "Voting")


def compare(old, new, pictures=(), **cover):
    def document(blocks, references=()):
        return SimpleNamespace(
            kind="srs", title="Tanks", client="", number="", references=references, blocks=[TITLE, *blocks]
        )

    marking = Marking(document(old), document(new, **cover), str, set(pictures))
    listed = [doc.text_of(change).strip() for _, change in marking.listed()]
    return [text for _, text in barred(marking.blocks())], listed


def devices(*rows, headers=("Tag", "Range")):
    return [doc.Table("Devices", headers, [row.split("|") for row in rows])]


def steps(*actions):
    return [doc.Table("Steps", ["Step", "Action"], [[str(n), action] for n, action in enumerate(actions, 1)])]


def matrix(tags, *rows, title="Cause and effect"):
    groups = [[[doc.lines(cell.split("\n")) for cell in row.split("|")]] for row in rows]
    return doc.Matrix(title, [title], CAUSES, [("", tag, "close") for tag in tags.split()], groups)


def section(title, anchor, *texts, level=2):
    return [doc.Heading(title, f"sf-1--{anchor}", level), *map(doc.Paragraph, texts)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param(devices("LT-1|0 to 5 m", "LT-2|0 to 9 m"), devices("LT-2|0 to 9 m", "LT-1|0 to 5 m"), id="rows"),
        pytest.param(devices("LT-1|5 m"), devices("LT-1||5 m", headers=("Tag", "Make", "Range")), id="empty column"),
        pytest.param([doc.Paragraph("Close  the\ninlet.")], [doc.Paragraph("Close the inlet.")], id="spacing"),
        pytest.param(
            section("A", "part-1", "One") + section("B", "part-2", "Two"),
            section("B", "part-1", "Two") + section("A", "part-2", "One"),
            id="sections and their anchors",
        ),
        pytest.param(
            [matrix("XV-1 XV-2", "SF-1|1|LT-1|1oo1|X|X", "SF-2|2|LT-2|1oo1||X")],
            [
                matrix("XV-2", "SF-2|1|LT-2|1oo1|X", title="Part 1 of 3"),
                matrix("XV-2", "SF-1\nOnly 1 of its 2 effects are in this part of the matrix|2|LT-1|1oo1|X"),
                matrix("XV-1", "SF-1\nOnly 1 of its 2 effects are in this part of the matrix|2|LT-1|1oo1|X"),
            ],
            id="parts of the matrix",
        ),
        pytest.param(
            [matrix("XV-1", "SF-1|1||2oo2 of rows 1.1, 1.2|X", "SF-1|1.1|LT-1|counts towards row 1|")],
            [matrix("XV-1", "SF-1|2||2oo2 of rows 2.1, 2.2|X", "SF-1|2.1|LT-1|counts towards row 2|")],
            id="numbers of nested rows",
        ),
    ],
)
def test_what_only_moved_is_no_change(old, new):
    assert compare(old, new) == ([], [])


@pytest.mark.parametrize(
    ("old", "new", "bars", "said"),
    [
        pytest.param(
            devices("LT-1|5 m", "LT-2|9 m"),
            devices("LT-1|9 m", "LT-2|5 m"),
            ["LT-1 9 m", "LT-2 5 m"],
            "LT-1, Range: 5 m → 9 m\nLT-2, Range: 9 m → 5 m",
            id="two values are swapped",
        ),
        pytest.param(
            devices("LT-1|5 m", "LT-1|5 m"),
            devices("LT-1|5 m"),
            ["Removed: LT-1, 5 m"],
            "Removed: LT-1, 5 m",
            id="one of two like rows goes",
        ),
        pytest.param(
            devices("Inlet|XV-1", "|XY-1", "Drain|XV-2", headers=("Subsystem", "Tag")),
            devices("Inlet|XV-1", "Drain|XV-2", "|XY-1", headers=("Subsystem", "Tag")),
            ["XY-1"],
            "XY-1, Subsystem: Inlet → Drain",
            id="a device moves to another subsystem",
        ),
        pytest.param(devices("LT-1|5 m"), [], ["Removed: LT-1, 5 m"], "Removed: LT-1, 5 m", id="a table goes"),
        pytest.param(
            steps("Isolate", "Vent"),
            steps("Get the permit", "Isolate", "Vent"),
            ["1 Get the permit"],
            "Added: Get the permit",
            id="a new step renumbers the others",
        ),
        pytest.param(
            steps("Isolate", "Vent", "Open"),
            steps("Open", "Isolate", "Vent"),
            ["1 Open"],
            "Open: moved in the order of the steps",
            id="a step moves",
        ),
        pytest.param(
            [matrix("XV-1 XV-2", "SF-1|1|LT-1|1oo1|X|X", "SF-2|2|LT-2|1oo1|X|")],
            [matrix("XV-1", "SF-1|1|LT-1|1oo1|X", "SF-2|2|LT-2|1oo1|X")],
            ["SF-1 1 LT-1 1oo1 X", "Removed: XV-2 close on LT-1"],
            "LT-1, XV-2 close: X → (none)",
            id="an effect goes with its column",
        ),
        pytest.param(
            [doc.Facts([("Delay", "2 s"), ("Reset", "Manual")])],
            [doc.Facts([("Response time", "2 s"), ("Reset", "Manual")])],
            ["Response time 2 s", "Removed: Delay: 2 s"],
            "Added: Response time: 2 s\nRemoved: Delay: 2 s",
            id="another fact with the same value",
        ),
        pytest.param(
            section("Bypas", "a", "For testing"),
            section("Bypass", "b", "For testing"),
            ["Bypass"],
            "Title: Bypas → Bypass",
            id="a heading is reworded",
        ),
        pytest.param(
            section("Bypass", "a", "For testing") + section("Limits", "b", "8 h", level=3),
            [],
            ["Removed: the section “Bypass”"],
            "Removed: the section “Bypass”",
            id="a section goes with its parts",
        ),
        pytest.param(
            [doc.Paragraph("Check it. " * 20 + "Then wait 5 s and reset.")],
            [doc.Paragraph("Check it. " * 20 + "Then wait 9 s and reset.")],
            ["Check it. " * 20 + "Then wait 9 s and reset."],
            "… Check it. Then wait 5 s and reset. → … Check it. Then wait 9 s and reset.",
            id="a long paragraph",
        ),
        pytest.param(
            [doc.Paragraph(("Close it. ", "Reset."))],
            [doc.Paragraph(("Close it. ", doc.Styled("struck", "Reset.")))],
            ["Close it. Reset."],
            "Close it. Reset. → Close it. (struck out: Reset.)",
            id="words are struck out",
        ),
        pytest.param(
            [doc.Figure("logic", '<path d="M0 1"/>', "Logic")],
            [doc.Figure("logic", '<path d="M0 2"/>', "Logic")],
            ["Logic"],
            "The figure has changed",
            id="a line of a figure",
        ),
    ],
)
def test_a_change_gets_its_bars_and_one_line(old, new, bars, said):
    assert compare(old, new) == (bars, [said])


def test_a_picture_is_changed_when_its_file_is():
    blocks = [doc.Picture("loop.png", "Loop")]
    assert compare(blocks, blocks, ["other.png"]) == ([], [])
    assert compare(blocks, blocks, ["loop.png"]) == (
        ["The picture above is new or changed."],
        ["The picture has changed"],
    )


def test_a_new_reference_is_listed():
    assert compare([], [], references=[("P&ID 7", "C")]) == ([], ["Reference to P&ID 7: (none) → C"])


def test_a_long_line_of_the_list_is_cut_and_every_row_keeps_its_bar():
    bars, (said,) = compare(*(devices(*(f"LT-{n}|{top} m" for n in range(30))) for top in (5, 9)))
    assert len(bars) == 30
    assert said.endswith("And 18 more changes, marked in the text.")


def test_the_work_grows_in_step_with_the_text(monkeypatch):
    tried = []
    monkeypatch.setattr(changes_pairs, "_likeness", lambda *pair: tried.append(pair) or 0)
    compare(*([doc.Paragraph(f"{word}{n}") for n in range(500)] for word in ("old", "new")))
    assert 500 <= len(tried) <= 10 * 500
