"""What many pages show: verdicts, findings, an entry's fields, its links and its control block."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from siltrace import display
from siltrace.analysis import nameplates
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.analysis.live_values import scope_of, with_live_values
from siltrace.analysis.plant import Part, Plant
from siltrace.analysis.verification import Verification
from siltrace.assessment import Assessment
from siltrace.model.entry import Entry, TableEntry
from siltrace.model.findings import SEVERITIES, Finding
from siltrace.model.function import Function
from siltrace.model.identifiers import id_key, item_key, slug, tag_key
from siltrace.model.project import in_order
from siltrace.model.rows import Row, WorksheetRow
from siltrace.model.typical import Typical
from siltrace.reading.devices.shared_boms import NO_SHEET
from siltrace.views import document as doc
from siltrace.views.document import Badge, Block, Inline, Table
from siltrace.views.model_names import model_link
from siltrace.views.standing import ForIssue, reservation_on

_LABELS = {
    "sil": "SIL",
    "mttr": "MTTR",
    "mrt": "MRT",
    "fmeas": "FMEAs",
    "sats": "SATs",
    "pfd": "PFD",
    "target_pfd": "Target PFDavg",
    "target_pfh": "Target PFH",
    "min_dc": "Least DC",
    "beta": "β",
    "beta_d": "βD",
    "certified_sil": "Certified SIL",
    "lopa_reference": "LOPA reference",
    "independent_of_bpcs": "Independent of the BPCS",
    "end_to_end": "End-to-end test",
    "normal": "Normal running",
    "start_override": "Start-up override",
}
NAMEPLATE = ("Service", "Manufacturer", "Range", "Fail position")
"""The headers of what `nameplate` gives."""
_HAVE_NO_FACT = ("columns", "values", "skip_rows")
"""The page shows what they do to the tables."""
_FOR_AUTHORS = frozenset({"part_of", "cases", *(TableEntry.keys.keys() - Entry.keys.keys())})
"""They say where a value is typed or how it is found, which is nothing to a client."""
_TONES: dict[str, doc.Tone] = {"error": "bad", "warning": "warn", "note": "plain"}


def label(key: str) -> str:
    if "-" in key:  # a rule's code, or a name of the author's own
        return key
    return _LABELS.get(key) or key[:1].upper() + key[1:].replace("_", " ")


def is_shown(assessment: Assessment, key: str) -> bool:
    return not (isinstance(assessment, ForIssue) and key in _FOR_AUTHORS)


def row_anchor(row: WorksheetRow) -> str:
    return f"item-{slug(item_key(row.item))}"


def device_anchor(tag: str) -> str:
    return f"device-{slug(tag_key(tag))}"


def device_link(part: Part | None, tag: str) -> Inline:
    return doc.link(part.sheet, device_anchor(tag), part.tag.text) if part else doc.Styled("tag", tag)


def nameplate(plant: Plant, key: str) -> list[Inline]:
    """What the BOMs say of a device, as typed."""
    service, maker, position = (
        nameplates.stated(plant, key, name) for name in ("service", "manufacturer", "fail_position")
    )
    return [service, maker, next((cell.text for cell in nameplates.range_cells(plant, key)), ""), position]


def open_errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.fails()]


def unread_content(assessment: Assessment, function: Function) -> list[Finding]:
    """Figures that may belong to the function: in its own documents, or in a file that belongs to no entry."""
    nearby = [*assessment.findings_around(function), *assessment.findings_in("")]
    return [finding for finding in nearby if finding.rule == "unread-content" and not finding.accepted]


def verdict_badge(assessment: Assessment, verification: Verification) -> Badge:
    """Green only if the figures pass, each credit has its evidence, and nothing in its chain or its records is open."""
    if verification.verdict != "pass":
        return Badge("Fail", "bad") if verification.verdict == "fail" else Badge("Unknown", "warn")
    if open_errors(assessment.findings_around(verification.function)):
        return Badge("Pass, errors open", "warn")
    if reservation := reservation_on(assessment, verification.function):
        return Badge(f"Pass, {reservation}", "warn")
    if unsupported_claims(assessment.analysis, verification.function):
        return Badge("Pass, without evidence", "warn")
    if unread_content(assessment, verification.function):
        return Badge("Pass, content unread", "warn")
    return Badge("Pass, as specified" if verification.function.stage == "specification" else "Pass", "good")


def stage_badge(function: Function) -> Inline:
    return Badge("Pending", "warn") if function.stage == "specification" else Badge("Missing", "bad")


def findings_table(assessment: Assessment, findings: Sequence[Finding], *, is_register: bool = False) -> Table:
    rows: list[list[Inline]] = []
    for finding in sorted(findings, key=lambda finding: (finding.accepted, SEVERITIES.index(finding.severity))):
        entry = assessment.project.find(finding.entry) if finding.entry else None
        badge = (
            Badge(f"Accepted {finding.severity}", "warn")
            if finding.accepted
            else Badge(finding.severity.title(), _TONES[finding.severity])
        )
        where = doc.Styled("tag", doc.Styled("code", str(finding.where)))
        place = doc.lines([doc.link(entry), where] if entry else [where])
        texts: list[Inline] = [doc.with_code(finding.problem), doc.muted(doc.with_code(finding.hint))]
        if finding.paste:
            texts.append(doc.Styled("paste", finding.paste))
        if finding.accepted:
            texts.append(doc.strong(finding.deviation))
        rows.append([badge, doc.Styled("tag", finding.rule), place, doc.lines(texts)])
    return Table(
        "Findings", ["Severity", "Rule", "Where", "What, and what to do"], rows, style="register" if is_register else ""
    )


def _kinds(findings: Sequence[Finding]) -> str:
    kinds = Counter(f"{'accepted' if finding.accepted else 'open'} {finding.severity}" for finding in findings)
    return ", ".join(display.counted(count, kind) for kind, count in sorted(kinds.items()))


def findings_section(assessment: Assessment, findings: Sequence[Finding]) -> list[Block]:
    notes = [finding for finding in findings if finding.severity == "note"]
    others = [finding for finding in findings if finding.severity != "note"]
    if isinstance(assessment, ForIssue):
        listed = doc.Link("findings of the verification report", "page:findings")
        return [doc.Paragraph((Badge(_kinds(others), "warn"), " See the ", listed, "."))] if others else []
    blocks: list[Block] = [doc.Heading("Findings", "findings"), findings_table(assessment, others)] if others else []
    if notes:
        blocks.append(doc.Fold(display.counted(len(notes), "note"), "notes", [findings_table(assessment, notes)]))
    return blocks


def written(value: Any) -> Inline:
    """A front matter value as its author wrote it."""
    if isinstance(value, dict):
        return doc.lines([(doc.muted(f"{label(name)}: "), written(item)) for name, item in value.items()])
    return doc.joined([written(item) for item in value]) if isinstance(value, list) else str(value).strip()


def live(assessment: Assessment, entry: Entry, value: Any) -> Any:
    """A key's value, with the live values in its texts filled in."""
    if isinstance(value, dict):
        return {name: live(assessment, entry, item) for name, item in value.items()}
    if isinstance(value, str) and "[[" in value:
        return with_live_values(assessment.analysis, value, scope_of(assessment.analysis, entry))
    return value


def _named_link(entry: Entry) -> Inline:
    """`Sheet none` is no drawing that a reader could fetch, so its title says what it is."""
    return doc.link(entry, text=entry.title if entry.key == id_key(f"sheet-{NO_SHEET}") else "")


def field(assessment: Assessment, entry: Entry, key: str) -> Inline:
    value = getattr(entry, key)
    if not entry.knows(key):
        return Badge("Unreadable", "bad")
    if key in entry.links:
        found = [
            (assessment.project.find(reference.text, entry.links[key]), reference) for reference in entry.named(key)
        ]
        return doc.joined([_named_link(other) if other else Badge(reference.text, "bad") for other, reference in found])
    if isinstance(value, date):
        return value.isoformat()
    if key in ("reliability_coverage", "test_grace"):
        return display.stated_percent(value)
    if key == "max_bypass":
        return doc.lines([f"{display.sil(sil)}: {display.duration(hours)}" for sil, hours in value.items()])
    if key == "effects" or (key == "outside" and entry.origin.typical):
        marks = {tag: inherited_mark(assessment, entry, f"{key}.{tag.text}") for tag in value}
        is_mixed = key not in entry.origin.from_typical
        return doc.lines([(doc.muted(f"{tag.text}: "), value[tag], marks[tag] if is_mixed else "") for tag in value])
    if key == "model":
        return model_link(assessment.analysis, value)
    if key in ("target_pfd", "target_pfh") and isinstance(assessment, ForIssue):
        return display.scientific(value) + (" per hour" if key == "target_pfh" else "")
    if key == "sil":
        return display.target_sil(value)
    return written(live(assessment, entry, entry.origin.typed.get(key, value)))


def fields(assessment: Assessment, entry: Entry, keys: Iterable[str]) -> list[tuple[str, Inline]]:
    """Those of the keys that the entry has, with what it inherits marked."""
    named = {"like": "Based on"} if isinstance(assessment, ForIssue) else {}
    return [
        (named.get(key) or label(key), (field(assessment, entry, key), inherited_mark(assessment, entry, key)))
        for key in keys
        if is_shown(assessment, key) and (not entry.knows(key) or getattr(entry, key) not in (None, "", (), {}))
    ]


def inherited_mark(assessment: Assessment, entry: Entry, key: str) -> Inline:
    if isinstance(assessment, ForIssue):
        return ""
    if key in entry.origin.derived:
        return " ", doc.muted("(derived)")
    if key in entry.origin.from_typical:
        return typical_mark(assessment, entry)
    if key not in entry.origin.inherited:
        return ""
    return " ", doc.muted(("(", doc.link(assessment.project.settings, "general-requirements", "inherited"), ")"))


def typical_mark(assessment: Assessment, entry: Entry) -> Inline:
    """Follows a value that the entry takes from its typical."""
    typical = assessment.project.find(entry.origin.typical)
    if typical is None or isinstance(assessment, ForIssue):
        return ""
    return " ", doc.muted(("(from ", doc.link(typical), ")"))


def own_keys(entry: Entry, *leaving_out: str) -> list[str]:
    """The keys of its kind, without those that every entry has."""
    return [key for key in entry.keys if key not in Entry.keys and key not in (*_HAVE_NO_FACT, *leaving_out)]


def details(assessment: Assessment, entry: Entry, *leaving_out: str) -> list[Block]:
    pairs = fields(assessment, entry, own_keys(entry, *leaving_out))
    return [doc.Facts(pairs)] if pairs else []


def links_section(assessment: Assessment, entry: Entry) -> list[Block]:
    plant = assessment.analysis.plant
    rows: list[list[Inline]] = [
        [
            doc.link(other),
            other.title,
            _named(plant.names(entry, other), _must_name(plant, entry, other)),
            _named(plant.names(other, entry), _must_name(plant, other, entry)),
        ]
        for other in in_order(plant.neighbours(entry))
        # A typical's page has a table of its own for those that are like it.
        if other.origin.typical != entry.id
    ]
    table = Table("Links", ["Entry", "Title", f"Named by {entry.id}", f"Names {entry.id}"], rows)
    return [doc.Heading("Links", "links"), table] if rows else []


def _must_name(plant: Plant, entry: Entry, other: Entry) -> bool:
    """A link with a function is stated at both ends, by each that has a key for it."""
    if isinstance(entry, Typical) or isinstance(other, Typical):
        return False
    has_key = other.about.name in entry.links.values() and not plant.is_derived(entry, other)
    return has_key and (isinstance(entry, Function) or isinstance(other, Function))


def _named(is_named: bool, must_be: bool) -> Inline:
    if is_named:
        return "Yes"
    return Badge("No", "bad") if must_be else display.UNKNOWN


def revision_history(entry: Entry) -> list[Block]:
    rows: list[list[Inline]] = [
        [
            item.revision,
            doc.Styled("tag", str(item.date or "")),
            item.description,
            item.prepared_by,
            item.approved_by,
        ]
        for item in entry.revisions
    ]
    return (
        [Table("Revision history", ["Revision", "Date", "Description", "Prepared by", "Approved by"], rows)]
        if rows
        else []
    )


def other_cells(row: Row, columns: dict[str, int]) -> list[Inline]:
    return [row.cells[index] for index in columns.values()]


def remarks(texts: Sequence[str]) -> list[Block]:
    return [doc.note(f"Other rows in the table: {'; '.join(texts)}")] if texts else []
