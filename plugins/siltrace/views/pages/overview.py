"""The dashboard's answers, as short for five hundred functions as for three."""

from collections.abc import Sequence

from siltrace import display
from siltrace.analysis.claims.gathering import unsupported_claims
from siltrace.analysis.model_shares import contributions
from siltrace.analysis.verification import Shortfall, Verification
from siltrace.assessment import Assessment
from siltrace.views import document as doc
from siltrace.views.document import Block, Inline, Link, Table
from siltrace.views.figures.bars import Bar, bars_figure
from siltrace.views.model_names import model_pages
from siltrace.views.pages import common

MOST_SHOWN = 10
_SHORTFALLS = {
    "target-missed": "Misses its limit",
    "optimistic-method": "Misses its limit by the exact method",
    "architecture": "Too little fault tolerance",
    "systematic-capability": "Too low a systematic capability",
    "diagnostic-coverage": "Too little diagnostic coverage",
    "sil-below-lopa": "The LOPA needs a higher SIL",
}


def _the_rest(rows: Sequence[object], page: str) -> list[Block]:
    if len(rows) <= MOST_SHOWN:
        return []
    return [doc.Paragraph(Link(f"{len(rows) - MOST_SHOWN:,} more", f"page:{page}"))]


def shortfall_words(shortfall: Shortfall) -> str:
    reason = _SHORTFALLS.get(shortfall.rule) or shortfall.rule.replace("-", " ").capitalize()
    return f"{reason}: {shortfall.subsystem}" if shortfall.subsystem else reason


def _why(found: Verification) -> Inline:
    reasons = [shortfall_words(shortfall) for shortfall in found.shortfalls]
    return doc.lines(reasons or found.doubts or ["A figure that it needs is missing or unreadable"])


def not_passing(assessment: Assessment) -> list[Block]:
    """Those that fail come first, the worst at the top."""
    short = [found for found in assessment.analysis.verifications.values() if found.verdict != "pass"]
    short.sort(key=lambda found: (found.verdict != "fail", found.margin or 0.0))
    rows: list[list[Inline]] = [
        [
            doc.link(found.function),
            found.function.title,
            common.verdict_badge(assessment, found),
            doc.scientific(found.result(), found.limit_value),
            doc.scientific(found.limit_value, found.result()),
            _why(found),
        ]
        for found in short[:MOST_SHOWN]
    ]
    headers = ["Function", "Title", "Verdict", "Result", "Limit", "Why"]
    return [Table("Functions that do not pass", headers, rows), *_the_rest(short, "functions")] if rows else []


def without_evidence(assessment: Assessment) -> list[Block]:
    """By credit, since one missing statement may reach every function."""
    resting: dict[str, list[str]] = {}
    for function in assessment.analysis.verifications:
        for claim in unsupported_claims(assessment.analysis, function):
            resting.setdefault(claim.credit, []).append(function.id)
    credits = sorted(resting, key=lambda credit: -len(resting[credit]))
    rows: list[list[Inline]] = []
    for credit in credits[:MOST_SHOWN]:
        functions = list(dict.fromkeys(resting[credit]))
        shown = [entry for name in functions[:3] if (entry := assessment.project.find(name))]
        more = f" and {len(functions) - 3:,} more" if len(functions) > 3 else ""
        rows.append([credit, (doc.joined([doc.link(entry, "rests-on") for entry in shown]), more)])
    return (
        [Table("Credits without evidence", ["Credit", "Taken by"], rows), *_the_rest(credits, "findings")]
        if rows
        else []
    )


def margins(assessment: Assessment) -> list[Block]:
    known = [(found.margin, found) for found in assessment.analysis.verifications.values() if found.margin is not None]
    known.sort(key=lambda pair: pair[0])
    bars = []
    for margin, found in known[:MOST_SHOWN]:
        result, limit = found.result(), found.limit_value
        figures = f"{display.scientific(result, limit)} of {display.scientific(limit, result)}"
        remark = f"{'✗ ' if found.verdict == 'fail' else ''}{figures}, margin {display.percent(margin, 0.0)}"
        style = "bar over" if found.verdict == "fail" else "bar"
        bars.append(Bar(found.function.id, 1 - margin, remark, doc.link(found.function), style))
    if not bars:
        return []
    description = "How much of its limit each function uses, by design."
    if len(known) > MOST_SHOWN:
        description += f" These are the {MOST_SHOWN} with the least margin, of {len(known):,}."
    return [bars_figure("margins", bars, description, "Limit")]


def contributors(assessment: Assessment) -> list[Block]:
    analysis = assessment.analysis
    parts = sorted(contributions(analysis).items(), key=lambda item: -item[1])[:MOST_SHOWN]
    bars = []
    for key, part in parts:
        model = analysis.plant.models[key]
        remark = f"{display.percent(part)}, in {display.counted(len(model.functions), 'function')}"
        bars.append(Bar(model.name, part, remark, Link(model.name, f"page:{model_pages(analysis)[key]}")))
    description = (
        "The part of the plant's results that would go if a model never failed. Each result counts as a share of its "
        "limit. Devices without a model are not shown."
    )
    return [bars_figure("contributors", bars, description)] if bars else []
