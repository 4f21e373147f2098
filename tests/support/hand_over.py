"""The plant of `cases/hand-over`, and what its engineer answers to the messages, round by round.

An answer is a file of the project, the text that it replaces, and the new text. The steps are invented.
"""

from difflib import ndiff

from support import CASES, Plant, command

WORKBOOKS = CASES / "hand-over"
FUNCTIONS, PROOF = "typicals/TYP-SIF.md", "typicals/TYP-PROOF.md"

_TRANSMITTER = "Apply 0, 50 and 100% of [[range]] to [[tag]]", "Each reading is within 1% of span"
_FLAME = "Show [[tag]] a test flame, then cover its window", "Its output follows each change"
_SOLENOID = "Trip [[tag]] from the logic solver", "It vents at once, and does not leak"
_VALVE = "Trip [[tag]], time its stroke, and test its seat", "It reaches its end stop, and is tight"
_CONTACT = "Trip [[tag]], and measure across each contact", "Every contact is open"
STEPS = {
    **dict.fromkeys(["PX-300", "GW-50", "DX-310", "TX-44"], _TRANSMITTER),
    **dict.fromkeys(["FS-9", "IR3-X"], _FLAME),
    **dict.fromkeys(["S-327", "S-327E"], _SOLENOID),
    **dict.fromkeys(["BV-12", "GS-4"], _VALVE),
    **dict.fromkeys(["SR-2", "C-400"], _CONTACT),
    "DV-6": ("Open [[tag]] to the test drain", "Water flows at full pressure"),
    "SP-3000": ("Restart [[tag]], and force each input and output", "No fault shows, and each point follows"),
}


def _key(name, value, file="index.md"):
    return file, f"{name}: TBD", f"{name}: {value}"


def _added(file, lines):
    return file, "\nlike:", f"\n{lines}\nlike:"


FIRST_ROUND = [
    _key("Route", "ignore"),
    _key("Remarks", "ignore"),
    ("registers/REG-sif-list.md", "\ntable:", "\nlast_row: 15\ntable:"),
    # The remarks and notes, which are sentences.
    _added("functions/SIF-005.md", "trip_delay: 5 s"),
    _added("functions/SIF-007.md", "on_loss_of_supply: A UPS holds the supply for 60 min, and its loss is alarmed"),
    _added("functions/SIF-007.md", "line_monitoring: The output card alarms on an open or shorted circuit"),
    _key("ends_when", "The suction pressure is healthy", "functions/SIF-008.md"),
    (
        "functions/SIF-002.md",
        "name: Final elements\n",
        "name: Final elements\n    partial_test_interval: 3 months\n    partial_test_coverage: 60%\n",
    ),
    ("proof-tests/PT-SIF-002.md", "12 months\n---\n", "12 months\npartial_interval: 3 months\n---\n"),
    (
        "proof-tests/PT-SIF-002.md",
        "3 months\n---\n",
        "3 months\n---\n\n| Device tag | Kind | Action | Pass criteria |\n|---|---|---|---|\n"
        "| XY-2003, XV-2003 | Partial | Close the valve by 15% through its solenoid | It moves within 5 s |\n",
    ),
    _key("mission_time", "20 years"),
    _key("beta", "5%", FUNCTIONS),
    _key("beta", "10%", FUNCTIONS),
    (FUNCTIONS, "role: logic\n", "role: logic\n    proof_test_interval: 60 months\n"),
    # What no workbook says.
    _key("on_detected_fault", "alarm"),
    _key("conditions", "Only to test or repair one sensor"),
    _key("compensating_measures", "An operator watches the variable and can trip by hand"),
    _key("authorization", "Shift supervisor"),
    *[_key("route", "61511-2016", FUNCTIONS)] * 3,
    *((PROOF, f"| {model} | TBD | TBD |", f"| {model} | {' | '.join(step)} |") for model, step in STEPS.items()),
    (
        "sheets/Sheet-PID-20-004.md",
        "\ntable:",
        "\nexclusions: {HS-2202: A timer in the PLC ends its override even if it sticks}\ntable:",
    ),
]
# SIF-002 misses its target, as the contractor designed it. Its valve is overhauled after half of the mission time.
SECOND_ROUND = [("functions/SIF-002.md", "coverage: 60%\n", "coverage: 60%\n    mission_time: 10 years\n")]
ROUNDS = [FIRST_ROUND, SECOND_ROUND]


class HandedOver(Plant):
    """A site in `root`, as `init --from` leaves it. `account` is what that printed."""

    def __init__(self, root, workbooks=WORKBOOKS):
        self.root, self.folder = root, root / "project"
        run = command("init", root, "--from", workbooks)
        assert run.exit_code == 0, run.output
        self.account = " ".join(run.stdout.split())

    def answered(self):
        """With every question answered, so that it passes a strict check."""
        return self.apply([answer for answers in ROUNDS for answer in answers])

    def texts(self):
        return {path: path.read_text(encoding="utf-8") for path in self.folder.rglob("*.md")}


def lines_by_hand(before, after):
    """Each line that was added or changed, given the texts of a project's files."""
    changes = (
        line for path, text in after.items() for line in ndiff(before.get(path, "").split("\n"), text.split("\n"))
    )
    return [line[2:] for line in changes if line.startswith("+ ") and line[2:].strip()]
