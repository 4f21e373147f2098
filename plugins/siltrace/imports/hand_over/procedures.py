"""A typical proof test with a step for each model, a proof test for each function, and a SAT."""

from siltrace.display import counted
from siltrace.imports.entry_text import row_line
from siltrace.imports.hand_over.account import Account
from siltrace.imports.hand_over.functions import Functions
from siltrace.imports.hand_over.index import Index
from siltrace.imports.hand_over.text import SRS_ID, Draft, line
from siltrace.model.identifiers import tag_key
from siltrace.reading.tables.guesses import OPEN

_TYPICAL_ID = "TYP-PROOF"
_HOW = (
    "<!-- Write each model's test from its safety manual. A step may use the live values tag, range and setpoint. -->"
)


def procedures(functions: Functions, index: Index, account: Account) -> list[Draft]:
    devices = [device for one in functions.subsystems.values() for device in map(index.find, one.tags) if device]
    models = {tag_key(device.model): device.model for device in devices if device.model}
    rows = [["Model", "Action", "Pass criteria"], ["---"] * 3, *([model, OPEN, OPEN] for model in models.values())]
    steps = "\n".join([_HOW, "", *map(row_line, rows)])
    part_of = line("part_of", SRS_ID)
    typical = Draft(
        "typical", _TYPICAL_ID, "Proof test of each model", "typicals", [line("for", "proof-test"), part_of], steps
    )
    what = counted(len(models), "model") if models else "each model"
    account.questions.append(f"{typical.path}.md: write the proof test of {what}.")
    drafts = [typical]
    for function in functions.subsystems:
        interval = function.value("proof_test_interval")
        keys = [line("like", _TYPICAL_ID), line("functions", [function.id])]
        keys += [line("interval", interval)] if interval else []
        drafts.append(Draft("proof-test", f"PT-{function.id}", f"Proof test of {function.id}", "proof-tests", keys))
    keys = [part_of, line("functions", [function.id for function in functions.subsystems]), line("cases", "derived")]
    return [*drafts, Draft("sat", "SAT 1", "Site acceptance test", "acceptance", keys)]
