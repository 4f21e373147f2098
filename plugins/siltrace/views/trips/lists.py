"""The trip list and the I/O list."""

from siltrace import display
from siltrace.analysis.trip import Output, trip_of
from siltrace.assessment import Assessment
from siltrace.model.function import Function
from siltrace.model.identifiers import natural_order
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.pages import common
from siltrace.views.trips.branches import delay_text
from siltrace.views.trips.causes import caveats, matrix_of, remarks
from siltrace.views.trips.matrix_page import inputs

_TRIP_HEADERS = (
    *("Function", "Remark", "SIL", "Input", "Service", "Voting", "Range", "Normal", "Trip on", "Setpoint"),
    *("Tolerance", "Safe limit", "Delay", "Effects", "Response time", "Reset"),
)

SIF_HEADERS = (
    *("Function", "Row", "Title", "Target SIL", "Input tags", "Input voting", "Trip on", "Setpoint", "Delay"),
    *("Final elements", "Output voting", "Action", "Trip mode"),
)
_SIF_TIMES = {
    "response_time": "Response time",
    "process_safety_time": "Process safety time",
    "proof_test_interval": "Proof test interval",
}


def _effect(effect: Output) -> Inline:
    delay = f" after {delay_text(effect.delay_s)}" if effect.delay_s else ""
    words = (doc.Styled("tag", effect.device.text), f" {effect.action}{delay}")
    return words if effect.credited else (words, doc.muted(" (not credited)"))


def _warnings(texts: list[str]) -> list[Inline]:
    return [doc.Badge(text, "warn") for text in texts]


def _trip_rows(assessment: Assessment, function: Function) -> list[list[Inline]]:
    trip = trip_of(assessment.analysis, function)
    safe_state: str = common.live(assessment, function, function.safe_state)
    common_cells: dict[str, Inline] = {
        "Function": doc.link(function),
        "SIL": doc.Styled("tag", display.target_sil(function.sil)),
        "Setpoint": common.live(assessment, function, function.setpoint),
        "Effects": doc.lines([_effect(effect) for effect in trip.effects]) if trip else safe_state,
        "Response time": str(function.origin.typed.get("response_time", "")),
        "Reset": function.reset or "",
        "Remark": doc.lines([*_warnings(caveats(assessment, function)), *remarks(function)]),
    }
    votes: list[dict[str, Inline]] = []
    for vote in trip.votes if trip else ():
        nested = vote.group.subgroups()
        voting = f"{vote.voting} ({', '.join(str(inner.vote) for inner in nested)})" if nested else str(vote.voting)
        votes.append(
            {
                "Input": doc.tags([tag.text for tag in vote.tags]),
                "Service": vote.service,
                "Voting": ", within ".join([voting, *(str(group.vote) for group in vote.within)]),
                "Range": str(vote.range or ""),
                "Normal": vote.typed("normal"),
                "Trip on": vote.direction or "",
                "Setpoint": vote.setpoint_text,
                "Tolerance": vote.typed("tolerance"),
                "Safe limit": vote.typed("safe_limit"),
                "Delay": delay_text(vote.delay_s),
            }
        )
    if not votes:
        placings = assessment.analysis.plant.devices(function).values()
        votes.append({"Input": doc.tags([placing.tag.text for placing in placings if placing.role == "sensor"])})
    return [[(common_cells | cells).get(header, "") for header in _TRIP_HEADERS] for cells in votes]


def trip_table(assessment: Assessment) -> Table:
    """A row for each trip point."""
    rows = [row for function in assessment.analysis.verifications for row in _trip_rows(assessment, function)]
    return Table("Trip list", _TRIP_HEADERS, rows, style="wide")


def trip_list(assessment: Assessment) -> list[Block]:
    note = (
        "A row for each trip point. How the votes combine is in the ",
        doc.Link("matrix", "page:cause-and-effect"),
        ".",
    )
    return [doc.without_empty_columns(trip_table(assessment)), doc.note(note)]


def sif_table(assessment: Assessment) -> Table:
    """A SIF list in the form that a register reads: a row for each vote, and each value as an entry would have it."""
    rows: list[list[Inline]] = []
    for interlock in matrix_of(assessment).interlocks:
        if (function := interlock.function) is None:
            continue
        finals = [group for group in function.subsystems if group.role == "final"]
        effects = "; ".join(f"{tag.text} {effect}" for tag, effect in function.effects.items())
        outputs = [doc.tags([tag.text for group in finals for tag in group.tags()])]
        mode = (function.trip_mode or "de-energize") if function.knows("trip_mode") else ""
        outputs += [str(finals[0].voting) if len(finals) == 1 else "", effects, mode]
        times = [str(function.origin.typed.get(key, "")) for key in _SIF_TIMES]
        for cause in interlock.causes:
            vote = [inputs(cause), cause.voting, cause.direction, cause.setpoint, cause.delay]
            rows.append([function.id, cause.number, function.title, interlock.sil, *vote, *outputs, *times])
    return Table("SIF list", [*SIF_HEADERS, *_SIF_TIMES.values()], rows)


def io_table(assessment: Assessment) -> Table:
    """A row for each input and each output, with every function that reads or drives it."""
    plant = assessment.analysis.plant
    matrix = matrix_of(assessment)
    tags = {key: output.tag for key, output in matrix.outputs.items()}
    uses: dict[tuple[str, str], list[Inline]] = {}
    for interlock in matrix.interlocks:
        if (function := interlock.function) is None:
            continue
        trip = trip_of(assessment.analysis, function)
        conditions = {tag.key: f": {vote.condition}" for vote in (trip.votes if trip else ()) for tag in vote.tags}
        doubt = doc.muted(f" ({interlock.caveats[0].partition(':')[0].lower()})") if interlock.caveats else ""
        for key, placing in plant.devices(function).items():
            if placing.role == "sensor":
                tags.setdefault(key, placing.tag.text)
                uses.setdefault(("Input", key), []).append((doc.link(function), conditions.get(key, ""), doubt))
        for column, mark in interlock.marks.items():
            action = f": {column.action}" + (f" after {mark.delay}" if mark.delay else "")
            credit = "" if mark.is_credited else doc.muted(" (not credited)")
            uses.setdefault(("Output", column.key), []).append((doc.link(function), action, credit, doubt))
    rows: list[list[Inline]] = []
    for direction, key in sorted(uses, key=lambda use: (use[0], natural_order(use[1]))):
        part = plant.part(key)
        rows.append(
            [
                common.device_link(part, tags[key]),
                direction,
                part.row.text("description") if part else "",
                *common.nameplate(plant, key),
                plant.model_name(key),
                doc.link(part.sheet) if part else "",
                doc.lines(uses[direction, key]),
            ]
        )
    headers = ["Signal", "I/O", "Device", *common.NAMEPLATE, "Model", "Sheet", "Used by"]
    return Table("I/O list", headers, rows, style="register")


def io_list(assessment: Assessment) -> list[Block]:
    note = "Inputs are the devices of the sensor groups. Outputs are the effects, credited or not."
    return [doc.without_empty_columns(io_table(assessment)), doc.note(note)]
