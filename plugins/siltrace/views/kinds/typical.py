"""A typical's page: what it gives, and who takes it."""

from siltrace import display
from siltrace.assessment import Assessment
from siltrace.model import rows
from siltrace.model.documents import ProofTest
from siltrace.model.function import ROLES, Function
from siltrace.model.typical import Typical
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Table
from siltrace.views.layout import KindPage, Layout, Skeleton, attached_tables, titled
from siltrace.views.pages import common, procedure

_EXAMPLES = {
    "subsystems": """
  - {name: Transmitters, role: sensor, voting: 1oo2, beta: 10%}   # each function adds its channels
  - {name: Safety PLC, role: logic, channels: [+200-A201.1]}
  - {name: Valve, role: final}""",
    "requirements": "\n  manual_shutdown: A push button in the control room",
    "outside": "\n  HS-201: A manual push button, which is not credited",
    "untested": '\n  "FMEA BV-40: 2": Cannot be measured in service',
    "bypass": " none",
    "preparation": "\n  - Get the work permit",
    "restoration": "\n  - Remove every bypass",
}
_VERDICTS = ("fail", "unknown", "pass")


def layout(assessment: Assessment, entry: Typical) -> Layout:
    keys = common.own_keys(entry, "subsystems", *filter(entry.knows, ("preparation", "restoration")))
    stated = [key for key in keys if key in {*entry.origin.typed, *entry.origin.unread}]
    above: list[Block] = [
        doc.Paragraph("An entry that is like this typical takes whatever it does not state. Each is verified itself."),
        doc.Facts(common.fields(assessment, entry, stated)),
        *titled("Subsystems", _subsystems(entry)),
        *_checklist(assessment, entry, "preparation"),
    ]
    below = [
        *titled("Steps", attached_tables(assessment, entry, _steps)),
        *_checklist(assessment, entry, "restoration"),
        *titled("Used by", _users(assessment, entry) or [doc.Paragraph("No entry is like it yet.")]),
    ]
    return Layout(above, below)


def _checklist(assessment: Assessment, entry: Typical, key: str) -> list[Block]:
    things = [common.live(assessment, entry, text) for text in getattr(entry, key)]
    return titled(common.label(key), [doc.Bullets(things)] if things else [])


def _subsystems(entry: Typical) -> list[Block]:
    groups = entry.subsystems_given()
    pairs = []
    for group in groups:
        given = {key: value for key, value in group.origin.typed.items() if key != "name"}
        if group.channels and not group.subgroups():
            given["channels"] = "; ".join(" → ".join(tag.text for tag in channel) for channel in group.channels)
        pairs.append((group.name or ROLES.get(group.role or "", "Subsystem"), common.written(given)))
    return [doc.Facts(pairs)] if pairs else []


def _steps(assessment: Assessment, entry: Typical, table: rows.Table) -> Table:
    """As written: which devices and failure modes a step means is settled in each test."""
    cells: list[list[Inline]] = [list(procedure.filled_in(assessment, entry, row).cells) for row in table.rows]
    return Table(f"Steps of {entry.id}", table.headers, cells)


def _users(assessment: Assessment, entry: Typical) -> list[Block]:
    """Each function that rests on it, with those that do not pass first."""
    analysis = assessment.analysis
    uses: list[tuple[Function | None, Function | ProofTest]] = []
    for function in analysis.plant.linked(entry, Function):
        uses.append((function, function))
    for test in analysis.plant.linked(entry, ProofTest):
        if test.origin.typical == entry.id:
            uses += [(function, test) for function in analysis.plant.linked(test, Function)] or [(None, test)]
    uses.sort(key=lambda use: _VERDICTS.index(analysis.verifications[use[0]].verdict) if use[0] else 0)
    cells: list[list[Inline]] = []
    for served, user in uses:
        result: list[Inline] = ["", "", ""]
        if served:
            found = analysis.verifications[served]
            figure = display.scientific(found.result(), found.limit_value)
            result = [display.sil(served.sil), figure, common.verdict_badge(assessment, found)]
        tested = doc.link(served) if served and served is not user else ""
        cells.append([doc.link(user), user.title, tested, *result, _overrides(user, entry)])
    headers = ["Entry", "Title", "Function", "Target", "PFDavg or PFH", "Verdict", "Overrides"]
    return [doc.without_empty_columns(Table("Used by", headers, cells))] if cells else []


def _overrides(user: Function | ProofTest, entry: Typical) -> str:
    """The typical's keys for which an entry states its own value."""
    never_overridden = ("subsystems", "for", "table", "preparation", "restoration")
    given = [key for key in common.own_keys(entry, *never_overridden) if key in entry.origin.typed]
    labels = [common.label(key) for key in given if key in user.origin.typed and key not in user.origin.from_typical]
    if isinstance(user, Function):
        for group, general in zip(user.subsystems, entry.subsystems_given(), strict=False):
            own = [key for key in general.origin.typed if key != "name" and key not in group.origin.from_typical]
            labels += [f"{group.name}: {common.label(key)}" for key in own]
    return ", ".join(labels)


PAGE = KindPage(
    kind=Typical,
    layout=layout,
    skeleton=Skeleton(headers=("FMEA item", "Model", "Action", "Pass criteria", "Kind"), examples=_EXAMPLES),
    draw_table=_steps,
)
